// word-vectors.js FILE TEXT: reads word vectors with Stemma, and prints the text's mean vector.
import { WordVectorFeaturizer } from '../../../dist/node/index.js';

const [path, text] = process.argv.slice(2);
const [mean] = await new WordVectorFeaturizer({ path, normalize: false }).embed([text]);
console.log(JSON.stringify({ mean: [...mean.values] }));
