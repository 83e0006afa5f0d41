// The parts of the page that show data. They make elements and text nodes, so nothing is ever read as markup.

/** An element with the given properties and children. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** The header and first rows of a table. */
export function previewRows({ columns, preview }) {
  const row = (tag, cells) => element('tr', {}, ...cells.map((cell) => element(tag, {}, cell)));
  return [row('th', columns), ...preview.map((cells) => row('td', cells))];
}

/** A labelled box to type one cell in. */
export function fieldView({ name, isText, value, suggestions }, position) {
  const box = element(isText ? 'textarea' : 'input', { value, dir: 'auto', ...(isText && { rows: 4 }) });
  const options = suggestions.map((suggestion) => new Option(suggestion));
  const list = element('datalist', { id: `suggestions-${position}` }, ...options);
  box.setAttribute('list', list.id);
  return element('label', {}, name, box, list);
}

/** The prediction, the highlighted texts and a bar for each feature. */
export function explanationView({ label, probability, value, features, passages, outputs }) {
  const percent = (share) => `${(100 * share).toFixed(1)}%`;
  const figure = (number) => number.toLocaleString('en', { maximumSignificantDigits: 3 });
  const weighed = (tag, weight, ...children) => {
    const made = element(tag, { className: weight > 0 ? 'for' : 'against' }, ...children);
    made.style.setProperty('--share', Math.min(Math.abs(weight / features[0].weight), 1));
    return made;
  };
  const passage = (stretches) => {
    const pieces = stretches.map(({ text, weight }) => (weight === 0 ? text : weighed('mark', weight, text)));
    return element('p', { className: 'passage', dir: 'auto' }, ...pieces);
  };
  const row = ({ name, weight }) => {
    const bar = weighed('div', weight);
    bar.classList.add('bar');
    const signed = `${weight > 0 ? '+' : '−'}${Math.abs(weight) < 1 ? Math.abs(weight).toFixed(3) : figure(Math.abs(weight))}`;
    return element('tr', {}, ...[name, signed, bar].map((cell) => element('td', {}, cell)));
  };
  const rivals = outputs.slice(1, 4).map((rival) => `${rival.label}: ${percent(rival.probability)}`);
  return [
    element('h3', {}, `${label}: ${probability === undefined ? figure(value) : percent(probability)}`),
    element('p', { className: 'note' }, rivals.join(' · ')),
    ...passages.map(passage),
    element('table', { className: 'weights' }, ...features.map(row)),
  ];
}
