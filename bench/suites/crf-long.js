// Sequence tagging beside the peers that take minutes: Tribuo, and CRFsuite's L-BFGS on the default features.
import { lbfgs, printBeside, tasks, tribuoCrf } from '../peers/tagging/contenders.js';

const { templates, chunks, names } = tasks;
printBeside(templates, { slow: [tribuoCrf] });
for (const task of [chunks, names]) printBeside(task, { slow: [lbfgs] });
