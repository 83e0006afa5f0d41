import { readFileSync } from 'node:fs';

/** The bytes of a file that `record-fixtures.py` wrote. */
export const fixture = (name) => readFileSync(new URL(`../fixtures/formats/${name}`, import.meta.url));

/** A small file in each format. */
export const SAMPLES = {
  delimited: 'name,n\n"a, ""b""",1\ncafé,2\n',
  json: '[{"a": "b\\"", "c": [1, {"d": null}]},\n{"a": 2}]',
  'json-lines': '{"a": 1}\n{"a": "é"}\n',
  fasttext: '__label__a one\n__label__b two\n',
  'tribuo-text': 'a##one\nb##two ## three\n',
  conll: 'Zoë NNP B-PER\nsings VBZ O\n\nin IN O\nKöln NNP B-LOC\n',
  conllu: '# text = Hi\n1\tHi\thi\tINTJ\tUH\t_\t0\troot\t_\t_\n\n',
  'tagged-json-lines': '{"tokens": ["Zoë", "sings"], "tags": ["B-PER", "O"]}\n',
  libsvm: '1 qid:1 1:0.5 2:3 # x\n2,3 4:1\n',
  idx: Buffer.from('00000802000000020000000201020304', 'hex'),
  xlsx: fixture('report.xlsx'),
  parquet: fixture('none.parquet'),
};
