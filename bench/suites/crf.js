// Sequence tagging beside CRFsuite. Tagging times include feature extraction, and for Stemma span confidences too.
import { crfsuite, printBeside, tasks } from '../peers/tagging/contenders.js';

const { templates, chunks, names } = tasks;
printBeside(templates, [crfsuite(templates, 'lbfgs'), crfsuite(templates, 'ap')]);
for (const task of [chunks, names]) printBeside(task, [crfsuite(task, 'ap')]);
