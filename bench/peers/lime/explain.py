"""Python's lime on 20 Newsgroups.

    explain.py speed TRAIN_FOLDER POSTS.json NGRAM   times explanations of a scikit-learn pipeline
    explain.py words MODEL.json POSTS.json           prints the words that lime picks for a model of Stemma's
"""

import json
import sys
import time

import numpy as np
from lime.lime_text import LimeTextExplainer
from scipy.special import softmax
from sklearn.datasets import load_files
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.linear_model import SGDClassifier
from sklearn.pipeline import make_pipeline

SAMPLES = 5000
MODES = [("positions", False), ("grouped", True)]


def speed(folder, posts, ngram):
    data = load_files(folder, encoding="latin-1")
    vectorizer = TfidfVectorizer(sublinear_tf=True, ngram_range=(1, int(ngram)))
    learner = SGDClassifier(loss="log_loss", max_iter=2, tol=None, random_state=0)
    pipeline = make_pipeline(vectorizer, learner).fit(data.data, data.target)

    def seconds(post):
        explainer = LimeTextExplainer(random_state=0)
        started = time.perf_counter()
        explainer.explain_instance(post, pipeline.predict_proba, top_labels=1, num_samples=SAMPLES)
        return time.perf_counter() - started

    return {"seconds": [seconds(post) for post in posts]}


def rebuild(path):
    """The same function as Stemma's model: sublinear TF-IDF of unit length, then a linear softmax."""
    with open(path, encoding="utf-8") as file:
        model = json.load(file)
    vectorizer = TfidfVectorizer(vocabulary=model["words"], token_pattern=r"[^\W_]{1,256}", sublinear_tf=True)
    vectorizer.idf_ = np.array(model["idf"])
    weights = np.array(model["weights"]).reshape(len(model["words"]), -1)
    return lambda texts: softmax(vectorizer.transform(texts) @ weights + model["biases"], axis=1)


def words(path, posts):
    classify = rebuild(path)

    def picks(post, bow):
        explainer = LimeTextExplainer(bow=bow, random_state=0, mask_string=" ")
        explanation = explainer.explain_instance(post, classify, top_labels=1, num_samples=SAMPLES)
        index = explanation.domain_mapper.indexed_string
        ranked = explanation.local_exp[explanation.top_labels[0]]
        return [
            [{"start": int(start), "end": int(start) + len(index.word(word))} for start in index.string_position(word)]
            for word, weight in ranked
            if weight > 0
        ]

    found = {name: [picks(post, bow) for post in posts] for name, bow in MODES}
    return {**found, "probabilities": classify(posts).max(axis=1).tolist()}


if __name__ == "__main__":
    action, source, posts_path, *rest = sys.argv[1:]
    with open(posts_path, encoding="utf-8") as posts_file:
        print(json.dumps({"speed": speed, "words": words}[action](source, json.load(posts_file), *rest)))
