"""python peers.py LIBRARY TABLE SETTINGS: trains a peer on a table in memory, and prints each fit's time and test quality."""
import json
import os
import sys
import time

library, path, settings = sys.argv[1], sys.argv[2], json.loads(sys.argv[3])
threads = settings["threads"]
os.environ["OMP_NUM_THREADS"] = str(threads)

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier, RandomForestClassifier
from sklearn.metrics import accuracy_score, roc_auc_score

with open(f"{path}.json") as file:
    table = json.load(file)
matrix = np.fromfile(f"{path}.bin", dtype=np.float32).reshape(-1, table["columns"] + 1)
# Each learner gets the number type that it works in, so that no conversion is timed.
boosting = settings["learner"] == "boosting"
inputs = np.ascontiguousarray(matrix[:, :-1], dtype=np.float64 if boosting and library == "scikit-learn" else np.float32)
labels = matrix[:, -1].astype(int)
train, test = slice(table["trainRows"]), slice(table["trainRows"], None)
fit_options = {}

if not boosting:
    model = RandomForestClassifier(n_estimators=settings["trees"], n_jobs=threads, random_state=42)
elif library == "scikit-learn":
    model = HistGradientBoostingClassifier(
        max_iter=settings["rounds"],
        learning_rate=settings["learningRate"],
        max_leaf_nodes=settings["maxLeaves"],
        min_samples_leaf=settings["minLeaf"],
        l2_regularization=settings["l2"],
        max_bins=settings["maxBins"],
        categorical_features=table["categories"] or None,
        early_stopping=False,
        random_state=42,
    )
else:
    from lightgbm import LGBMClassifier

    model = LGBMClassifier(
        n_estimators=settings["rounds"],
        learning_rate=settings["learningRate"],
        num_leaves=settings["maxLeaves"],
        min_child_samples=settings["minLeaf"],
        reg_lambda=settings["l2"],
        max_bin=settings["maxBins"],
        n_jobs=threads,
        random_state=42,
        verbose=-1,
    )
    fit_options = {"categorical_feature": table["categories"]}

seconds = []
for _ in range(settings["fits"]):
    started = time.perf_counter()
    model.fit(inputs[train], labels[train], **fit_options)
    seconds.append(time.perf_counter() - started)
chances = model.predict_proba(inputs[test])[:, 1]
quality = {"accuracy": accuracy_score(labels[test], chances > 0.5), "auc": roc_auc_score(labels[test], chances)}
print(json.dumps({"seconds": seconds, **quality}))
