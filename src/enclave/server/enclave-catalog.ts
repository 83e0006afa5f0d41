import { type BuildContext, Catalog } from '../../core/components/catalog.js';
import type { ComponentClass } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import { wrongOption } from '../../core/components/validation.js';
import type { Reading } from '../../core/data/reading.js';
import { type InputKind, type Sample, Source } from '../../core/data/source.js';
import { suggest } from '../../core/suggest.js';
import type { Task } from '../../core/tasks.js';
import { quote } from '../../errors/stemma-error.js';
import { Format } from '../../formats/format.js';
import { nodeCatalog } from '../../node/catalog.js';
import { portableCatalog } from '../../workflow/catalog.js';
import type { ObjectTable } from './objects.js';
import type { Reader, StoredUpload } from './stored-upload.js';

const options = {
  name: option.string({ incidental: true, help: 'The name of the upload. Of several, the newest is meant.' }),
  id: option.string({ optional: true, incidental: true, help: 'Its id, which then decides.' }),
  format: option.component(Format, {
    optional: true,
    help: 'Replaces the format that a file was uploaded with.',
  }),
};

/**
 * All that a client's recipes can name: that client's uploads, and the portable components. Those run in a
 * browser too, and so open no file, database or socket.
 */
export class EnclaveCatalog extends Catalog {
  readonly #outside: ReadonlySet<string>;

  constructor(objects: ObjectTable) {
    const portable = portableCatalog();
    super([...portable.classes(), uploadSourceOver(objects, portable)]);
    const outside = nodeCatalog()
      .classes()
      .filter((Class) => !portable.classes().includes(Class));
    this.#outside = new Set(outside.map(({ definition }) => definition.type));
  }

  override classOf(type: string, context: BuildContext = {}): ComponentClass {
    if (!this.#outside.has(type)) return super.classOf(type, context);
    const advice =
      context.kind === 'source'
        ? ' Upload the data, and leave this out or name { "type": "upload", "name": … }.'
        : '';
    throw wrongOption(
      context.path ?? 'recipe',
      `${quote(type)} reads a file, database or external model, which an enclave does not do.${advice}`,
    );
  }
}

/** The class is made for one table of objects, so that no option can point it at another. */
function uploadSourceOver(objects: ObjectTable, formats: Catalog): ComponentClass {
  return class UploadSource extends Source<unknown, typeof options> {
    static readonly definition = { type: 'upload', help: 'Data that the client has uploaded.', options };

    #opened: Reader | undefined;

    get #reader(): Reader {
      const { name, id, format } = this.options;
      this.#opened ??= (
        id === undefined ? newestNamed(name, objects) : objects.get('upload', id).value
      ).reader((uploaded) => formats.build<Format>(format ?? uploaded, { kind: 'format' }));
      return this.#opened;
    }

    override get task(): Task | undefined {
      return this.#reader.task;
    }

    inputKind(): Promise<InputKind> {
      return this.#reader.inputKind();
    }

    read(reading: Reading): AsyncIterable<readonly Sample[]> {
      return this.#reader.read(reading);
    }
  };
}

function newestNamed(name: string, objects: ObjectTable): StoredUpload {
  const uploads = [...objects].flatMap(({ kind, value }) => (kind === 'upload' ? [value] : []));
  const found = uploads.findLast((upload) => upload.name === name);
  if (found) return found;
  const names = uploads.map((upload) => upload.name);
  throw wrongOption('upload.name', `this client has no upload named ${quote(name)}. ${suggest(name, names)}`);
}
