"""Writes test/fixtures/trees/scikit-learn.json: a made-up table, and what scikit-learn 1.9.1 learns from it."""

import json
from pathlib import Path

import numpy as np
from sklearn import ensemble, tree

random = np.random.default_rng(0)
# Whole numbers are exact in float32, and there are few enough of them for each to get a bin.
rows = random.integers(-60, 60, (500, 5)).astype(float)
signal = rows[:, 0] * rows[:, 1] / 900 + np.sin(rows[:, 2] / 15) + rows[:, 3] / 50
value = np.round(signal + 0.4 * random.normal(size=500), 4)
outputs = {"value": value, "two": (value > 0).astype(int), "three": np.digitize(value, [-0.7, 0.7])}
weights = np.round(random.uniform(0.5, 1.5, 400), 4)
weights /= weights.mean()
gappy = np.where(random.uniform(size=rows.shape) < 0.1, np.nan, rows)
train, test = slice(400), slice(400, None)


def answers(model, inputs):
    return model.predict_proba(inputs) if hasattr(model, "predict_proba") else model.predict(inputs)[:, None]


def cart(kind, output, **options):
    model = kind(max_depth=4, min_samples_leaf=12, random_state=0, **options)
    model.fit(rows[train], outputs[output][train], sample_weight=weights)
    return {"answers": answers(model, rows[test]), "importances": model.feature_importances_}


def boosting(kind, output):
    model = kind(max_iter=15, max_leaf_nodes=6, min_samples_leaf=15, l2_regularization=0.5, early_stopping=False)
    model.fit(gappy[train], outputs[output][train])
    # Libraries place a threshold differently between two values, which only new rows can tell.
    return answers(model, gappy[:100])


def forest(kind, output):
    return answers(kind(n_estimators=2000, random_state=0).fit(rows[train], outputs[output][train]), rows[test])


isolation = ensemble.IsolationForest(n_estimators=2000, random_state=0).fit(rows[train])
record = {
    "rows": rows.astype(int),
    "gaps": np.flatnonzero(np.isnan(gappy)),
    "weights": weights,
    "outputs": outputs,
    "cart": {
        "gini two": cart(tree.DecisionTreeClassifier, "two"),
        "gini three": cart(tree.DecisionTreeClassifier, "three"),
        "entropy three": cart(tree.DecisionTreeClassifier, "three", criterion="entropy"),
        "squared value": cart(tree.DecisionTreeRegressor, "value"),
    },
    "boosting": {
        "two": boosting(ensemble.HistGradientBoostingClassifier, "two"),
        "three": boosting(ensemble.HistGradientBoostingClassifier, "three"),
        "value": boosting(ensemble.HistGradientBoostingRegressor, "value"),
    },
    "forests": {
        "random-forest three": forest(ensemble.RandomForestClassifier, "three"),
        "random-forest value": forest(ensemble.RandomForestRegressor, "value"),
        "extra-trees two": forest(ensemble.ExtraTreesClassifier, "two"),
        "extra-trees value": forest(ensemble.ExtraTreesRegressor, "value"),
    },
    "isolation": -isolation.score_samples(rows[test] * np.linspace(0.1, 1.5, 100)[:, None]),
}
path = Path(__file__).parents[2] / "fixtures" / "trees" / "scikit-learn.json"
path.write_text(json.dumps(record, default=lambda array: np.round(array, 10).tolist(), separators=(",", ":")) + "\n")
