// The page: it passes what the user does to the worker, and shows what comes back.
import { connect } from './calls.js';
import { exampleFile } from './example-data.js';
import { element, explanationView, fieldView, previewRows } from './views.js';

const call = connect(new Worker(new URL('worker.js', import.meta.url), { type: 'module' }));
const page = Object.fromEntries([...document.querySelectorAll('[id]')].map((part) => [part.id, part]));

let work = new AbortController();
let explaining = new AbortController();
let fileName = '';
let columns = [];
let fields = [];

/** Runs one long job in place of any that is under way, and shows its progress, notes and error. */
async function runAlone(job) {
  work.abort();
  explaining.abort();
  work = new AbortController();
  const { signal } = work;
  for (const part of [page.error, page.trying, page.report, page.download, page.choices]) part.hidden = true;
  page.notes.replaceChildren();
  page.status.textContent = '';
  showBusy(true);
  try {
    await job({ signal, onProgress: showProgress, onNote: showNote });
  } catch (error) {
    if (signal !== work.signal) return;
    page.status.textContent = signal.aborted ? 'Cancelled.' : '';
    Object.assign(page.error, { hidden: signal.aborted, textContent: error.message });
  }
  showBusy(false);
}

function showBusy(busy) {
  page.train.disabled = busy;
  page.cancel.hidden = !busy;
  page.progress.hidden = !busy;
  page.progress.removeAttribute('value');
}

function showProgress({ stage, done, total }) {
  page.status.textContent = `${stage}: ${done.toLocaleString()}${total ? ` of ${total.toLocaleString()}` : ''}`;
  if (total) page.progress.value = done / total;
  else page.progress.removeAttribute('value');
}

function showNote({ level, message }) {
  page.choices.hidden = false;
  page.choices.open ||= level === 'warning';
  page.notes.append(element('li', { className: level === 'warning' ? 'problem' : '' }, message));
}

async function open(file, run) {
  page.training.hidden = true;
  page.preview.replaceChildren();
  page['data-summary'].textContent = `Reading ${file.name}…`;
  const table = await call('open', file, run).finally(() => page['data-summary'].replaceChildren());
  [fileName, columns] = [file.name, table.columns];
  page['data-summary'].textContent =
    `${fileName}: ${table.rows.toLocaleString()} rows, ${columns.length} columns`;
  page.preview.replaceChildren(...previewRows(table));
  page.target.replaceChildren(...columns.map((name) => new Option(name)));
  page.target.selectedIndex = columns.length - 1;
  page.training.hidden = false;
}

async function train(run) {
  const choice = { target: columns[page.target.selectedIndex], task: page.task.value || undefined };
  const trained = await call('train', choice, run);
  URL.revokeObjectURL(page.download.href);
  Object.assign(page.download, {
    href: URL.createObjectURL(new Blob([trained.file])),
    download: `${fileName.replace(/\.\w+(\.gz)?$/, '')}.stemma`,
    hidden: false,
  });
  fields = trained.fields;
  page.inputs.replaceChildren(...fields.map(fieldView));
  page.trying.hidden = false;
  await explainInput();
  showReport(await call('evaluate', undefined, run));
  page.status.textContent = `Fingerprint ${trained.fingerprint}`;
}

/** It takes a new frame, since Chromium leaves blank a sandboxed one that is reloaded after being hidden. */
function showReport(srcdoc) {
  const frame = Object.assign(page.report.cloneNode(), { hidden: false, srcdoc });
  page.report.replaceWith(frame);
  page.report = frame;
}

async function explainInput() {
  explaining.abort();
  explaining = new AbortController();
  const { signal } = explaining;
  const row = Object.fromEntries(fields.map(({ name }, position) => [name, page.inputs[position].value]));
  try {
    page.answer.replaceChildren(...explanationView(await call('explain', row, { signal })));
  } catch (error) {
    if (!signal.aborted) page.answer.replaceChildren(element('p', { className: 'problem' }, error.message));
  }
}

const choose = (file) => file && runAlone((run) => open(file, run));

page.browse.onclick = () => page.file.click();
page.file.onchange = () => {
  choose(page.file.files[0]);
  // Otherwise choosing the same file again, once it is mended, would be no change.
  page.file.value = '';
};
page.example.onclick = () => choose(exampleFile());
page.train.onclick = () => runAlone(train);
page.cancel.onclick = () => work.abort();
page.inputs.oninput = explainInput;
page.inputs.onsubmit = (event) => event.preventDefault();

for (const type of ['dragover', 'dragleave', 'drop']) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.toggle('dragging', type === 'dragover');
    if (type === 'drop') choose(event.dataTransfer.files[0]);
  });
}
