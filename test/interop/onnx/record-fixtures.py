"""Writes test/fixtures/onnx: small scikit-learn models in ONNX, made-up rows, and scikit-learn's answers.

Needs scikit-learn 1.9.1, pandas and skl2onnx 1.20.0.
"""

import json
from pathlib import Path

import numpy as np
import pandas as pd
from skl2onnx import to_onnx
from sklearn.cluster import KMeans
from sklearn.compose import ColumnTransformer
from sklearn.ensemble import IsolationForest, RandomForestClassifier
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LogisticRegression, Ridge
from sklearn.naive_bayes import GaussianNB
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder, StandardScaler
from sklearn.svm import LinearSVC
from skl2onnx.common.data_types import StringTensorType

FOLDER = Path(__file__).parents[2] / "fixtures" / "onnx"
random = np.random.default_rng(0)

rows = pd.DataFrame(random.normal(size=(40, 3)).round(2), columns=["width", "height", "noise"])
rows["colour"] = random.choice(["red", "green", "NA"], 40)
rows["age"] = np.where(random.random(40) < 0.2, np.nan, random.integers(1, 80, 40))
rows["size"] = np.where(rows.width > 0.4, "wide", np.where(rows.height > 0, "tall", "small"))
rows["grade"] = rows["size"].map({"wide": 10, "tall": 2, "small": 1})
rows["sold"] = np.where((rows.colour == "red") | (rows.width > 1), "yes", "no")
rows["price"] = (3 * rows.width - rows.height).round(2)
rows["weight"] = (rows.height + 5).round(2)
numbers = rows[["width", "height", "noise"]].to_numpy(np.float32)
answers = {}


def record(name, model, inputs, target, **options):
    model.fit(inputs, rows[target].to_numpy())
    graph = to_onnx(model, inputs[:1], options=options or None, target_opset={"": 17, "ai.onnx.ml": 3})
    (FOLDER / f"{name}.onnx").write_bytes(graph.SerializeToString())
    answers[name] = {"target": target, "predicted": model.predict(inputs).tolist()}
    if hasattr(model, "predict_proba"):
        labels = [str(label) for label in model.classes_]
        answers[name]["scores"] = [dict(zip(labels, row)) for row in model.predict_proba(inputs).round(7).tolist()]


record("logistic", make_pipeline(StandardScaler(), LogisticRegression()), numbers, "size")
record("forest", RandomForestClassifier(4, max_depth=3, random_state=0), numbers, "grade")
record("bayes", GaussianNB(), numbers, "size", zipmap=False)
record("network", MLPClassifier((4,), solver="lbfgs", alpha=1, max_iter=999, random_state=0), numbers, "grade", zipmap=False)
record("svm", LinearSVC(), numbers, "size")
record("binary-svm", LinearSVC(), numbers, "sold")
record("ridge", Ridge(), numbers, "price")
record("two-targets", Ridge(), numbers.astype(np.float64), ["price", "weight"])
columns = ColumnTransformer([("numbers", SimpleImputer(), ["width", "age"]), ("categories", OneHotEncoder(handle_unknown="ignore"), ["colour"])])
table = rows[["width", "colour", "age"]].astype({"width": np.float32, "age": np.float32, "colour": object})
record("columns", make_pipeline(columns, LogisticRegression(max_iter=999)), table, "sold")

for name, model in [("clusters", KMeans(3, random_state=0)), ("detector", IsolationForest(n_estimators=1, max_samples=8, random_state=0))]:
    graph = to_onnx(model.fit(numbers), numbers[:1], target_opset={"": 17, "ai.onnx.ml": 3})
    (FOLDER / f"{name}.onnx").write_bytes(graph.SerializeToString())

words = make_pipeline(CountVectorizer(), LogisticRegression()).fit(rows.colour, rows.sold)
(FOLDER / "text.onnx").write_bytes(to_onnx(words, initial_types=[("text", StringTensorType([None]))]).SerializeToString())
recorded = {"rows": json.loads(rows.to_json(orient="records")), "answers": answers}
(FOLDER / "answers.json").write_text(json.dumps(recorded) + "\n")
