"""word_vectors.py FILE TEXT: reads word vectors with Gensim, and prints the text's mean vector."""

import json
import sys

from gensim.models import KeyedVectors

path, text = sys.argv[1:]
mean = KeyedVectors.load_word2vec_format(path).get_mean_vector(text.split(), pre_normalize=False)
print(json.dumps({"mean": mean.tolist()}))
