"""From raw files to test accuracy with TF-IDF and a linear SVM. Arguments: TRAIN TEST NGRAM."""

import json
import sys

from sklearn.datasets import load_files
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.svm import LinearSVC

train, test = (load_files(folder, encoding="latin-1") for folder in sys.argv[1:3])
vectorizer = TfidfVectorizer(sublinear_tf=True, ngram_range=(1, int(sys.argv[3])))
model = LinearSVC().fit(vectorizer.fit_transform(train.data), train.target)
accuracy = model.score(vectorizer.transform(test.data), test.target)
print(json.dumps({"features": len(vectorizer.vocabulary_), "metrics": {"accuracy": accuracy}}))
