import { damageText, STRETCHED_LENGTH } from './bytes.js';
import { oneIn, pick, repeatedly } from './choose.js';

const VALUES = [
  '',
  '-1',
  '1e308',
  '9'.repeat(400),
  'XFD1048576',
  '&#xd800;',
  '&#1114112;',
  '_x0000_',
  '__proto__',
];

/** The value of an attribute, or the text of an element. */
const VALUE = /(?<==")[^"]*|(?<=>)[^<]+/g;

/** An element, with any others inside it. */
const ELEMENT = /<\w+[^<>]{0,500}\/>|<(c|row|si|r)\b.{0,1000}?<\/\1>/g;

function changed(random, xml) {
  const ofElement = oneIn(random, 4);
  const matches = [...xml.matchAll(ofElement ? ELEMENT : VALUE)];
  if (matches.length === 0) return xml;
  const { 0: part, index } = pick(random, matches);
  const others = ofElement
    ? ['', part + part, part.repeat(STRETCHED_LENGTH / part.length)]
    : [pick(random, VALUES), pick(random, matches)[0], damageText(random, part).replace(/[<"]/g, '')];
  return xml.slice(0, index) + pick(random, others) + xml.slice(index + part.length);
}

/** A copy of a document that is still well formed, with a few values changed or elements dropped or repeated. */
export const damageXml = (random, content) => repeatedly(random, String(content), changed);
