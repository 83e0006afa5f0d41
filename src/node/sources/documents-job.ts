import type { Job } from '../../compute/job.js';
import type { Note } from '../../compute/run.js';
import { Reading, type ReadingSummary } from '../../core/data/reading.js';
import { DocumentReader } from './document-reader.js';
import { decodeDocuments, type Files, type Texts } from './documents.js';

interface DocumentsSetup {
  readonly encoding: string | undefined;
  readonly skipBadRows: boolean;
}

interface Decoded {
  readonly texts: Texts;
  readonly summary: ReadingSummary;
  readonly notes: readonly Note[];
}

/** Reads, hashes and decodes files. */
export const documentsJob: Job<DocumentsSetup, Files, Decoded> = {
  name: 'documents',
  start({ encoding, skipBadRows }) {
    const reader = new DocumentReader();
    return (files) => {
      const notes: Note[] = [];
      const reading = new Reading({ skipBadRows, onNote: (note) => notes.push(note) });
      const texts = decodeDocuments(files, reader, reading, encoding);
      return { texts, summary: reading.summary(), notes };
    };
  },
};
