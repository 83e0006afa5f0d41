import { normalForm } from '../../core/normal-form.js';

/** The settings of a `BertNormalizer` in a tokenizer.json. */
export interface BertNormalizerConfig {
  readonly clean_text?: boolean;
  readonly handle_chinese_chars?: boolean;
  readonly lowercase?: boolean;
  /** Without a value, it follows `lowercase`. */
  readonly strip_accents?: boolean | null;
}

/** A character class of code points and ranges, given in hexadecimal with white space between them. */
function classOf(ranges: string): string {
  return `[${ranges.replace(/\w+/g, '\\u{$&}').replace(/\s/g, '')}]`;
}

/** What BERT takes for ideographs. The gap before U+2B920 is in the reference too. */
const IDEOGRAPHS = '3400-4dbf 4e00-9fff f900-faff 20000-2a6df 2a700-2b81f 2b920-2ceaf 2f800-2fa1f';

// The reference takes its character categories from Unicode 8. These lists lead back there from Unicode 17.
const LATER_FORMAT_CHARACTERS = '890-891 8e2 110cd 13430-1343f';
const FORMER_MARKS = '1734 1171e';
const LATER_MARKS = `
  7fd 897-89f 8ca-8e1 9fe afa-aff b55 c04 c3c d00 d3b-d3c d81 eba ece 180f 1885-1886 1abf-1add 1ae0-1aeb
  1df6-1dfb a82c a8c5 a8ff a9bd 10d24-10d27 10d69-10d6d 10eab-10eac 10efa-10eff 10f46-10f50 10f82-10f85
  11070 11073-11074 110c2 111c9 111cf 1123e 11241 1133b 113bb-113c0 113ce 113d0 113d2 113e1-113e2
  11438-1143f 11442-11444 11446 1145e 1182f-11837 11839-1183a 1193b-1193c 1193e 11943 119d4-119d7
  119da-119db 119e0 11a01-11a0a 11a33-11a38 11a3b-11a3e 11a47 11a51-11a56 11a59-11a5b 11a8a-11a96
  11a98-11a99 11b60 11b62-11b64 11b66 11c30-11c36 11c38-11c3d 11c3f 11c92-11ca7 11caa-11cb0 11cb2-11cb3
  11cb5-11cb6 11d31-11d36 11d3a 11d3c-11d3d 11d3f-11d45 11d47 11d90-11d91 11d95 11d97 11ef3-11ef4
  11f00-11f01 11f36-11f3a 11f40 11f42 11f5a 13440 13447-13455 1611e-16129 1612d-1612f 16f4f 16fe4
  1cf00-1cf2d 1cf30-1cf46 1e000-1e006 1e008-1e018 1e01b-1e021 1e023-1e024 1e026-1e02a 1e08f 1e130-1e136
  1e2ae 1e2ec-1e2ef 1e4ec-1e4ef 1e5ee-1e5ef 1e6e3 1e6e6 1e6ee-1e6ef 1e6f5 1e944-1e94a`;

/** Punctuation only since Unicode 17. The reference leaves it inside its word, as it does any unknown character. */
const [LATER_PUNCTUATION, NO_CHARACTER] = ['\u{10ed0}', '\ufdd0'];

/**
 * BERT's normalisation, as Hugging Face's Rust and Python tokenizers do it. Their JavaScript port differs: it
 * does not set apart ideographs beyond U+FFFF, and it lower-cases a final Σ to ς.
 */
export function bertNormalizer(config: BertNormalizerConfig): (text: string) => string {
  const control = new RegExp(
    `(?![\\t\\n\\r]|${classOf(LATER_FORMAT_CHARACTERS)})[\\ufffd\\p{Cc}\\p{Cf}\\p{Co}\\p{Cs}]`,
    'gu',
  );
  const ideograph = new RegExp(classOf(IDEOGRAPHS), 'gu');
  const mark = new RegExp(`(?!${classOf(LATER_MARKS)})\\p{Mn}|${classOf(FORMER_MARKS)}`, 'gu');
  return (input) => {
    let text = input.replaceAll(LATER_PUNCTUATION, NO_CHARACTER);
    if (config.clean_text) text = text.replace(control, '').replace(/\s/g, ' ');
    if (config.handle_chinese_chars) text = text.replace(ideograph, ' $& ');
    if (config.strip_accents ?? config.lowercase) text = normalForm(text, 'NFD').replace(mark, '');
    return config.lowercase ? text.replaceAll('Σ', 'σ').toLowerCase() : text;
  };
}
