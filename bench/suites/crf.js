// Sequence tagging beside CRFsuite. Tagging times include feature extraction, and for Stemma span confidences too.
import { lbfgs, perceptron, printBeside, tasks } from '../peers/tagging/contenders.js';

const { templates, chunks, names } = tasks;
printBeside(templates, { quick: [perceptron], slow: [lbfgs] });
for (const task of [chunks, names]) printBeside(task, { quick: [perceptron] });
