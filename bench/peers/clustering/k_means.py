"""Clusters MNIST's pixels with scikit-learn, and prints the time of the fits and their mean cost.

Usage: k_means.py IMAGES SETTINGS. The pixels are float32, which is scikit-learn's faster case.
"""

import gzip
import json
import sys
import time

import numpy as np
from sklearn.cluster import KMeans
from threadpoolctl import threadpool_limits

settings = json.loads(sys.argv[2])
with gzip.open(sys.argv[1]) as file:
    rows = np.frombuffer(file.read(), np.uint8, offset=16).reshape(-1, 784).astype(np.float32)

clusters = settings["clusters"]
start = rows[:clusters] if settings.get("fromFirstRows") else "k-means++"
seconds, costs = 0, []
with threadpool_limits(settings["threads"]):
    for seed in settings["seeds"]:
        model = KMeans(clusters, init=start, n_init=1, max_iter=settings["maxIterations"], random_state=seed)
        started = time.perf_counter()
        model.fit(rows)
        seconds += time.perf_counter() - started
        # Its own inertia_ is summed in float32.
        costs.append(np.square(rows - model.cluster_centers_[model.labels_]).sum(dtype=np.float64) / len(rows))
print(json.dumps({"seconds": seconds / len(costs), "cost": np.mean(costs)}))
