"""From a mixed CSV file to logistic regression with pandas and scikit-learn.

Usage: logistic.py SOLVER TRAIN [TEST], where SOLVER is lbfgs or sgd. The features are those that
Stemma infers for the same file.
"""

import json
import sys

import pandas as pd
from sklearn.compose import make_column_transformer
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LogisticRegression, SGDClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder, StandardScaler

NUMBERS = ["age", "income", "balance", "visits", "score", "tenure"]
CATEGORIES = ["plan", "region", "city", "device", "active"]


def read(path):
    table = pd.read_csv(
        path,
        usecols=lambda name: name != "id",
        dtype={name: "category" for name in [*CATEGORIES, "churned"]},
        parse_dates=["joined"],
        date_format="%Y-%m-%d",
    )
    joined = table.pop("joined")
    table["time"] = (joined - pd.Timestamp(0)).dt.days
    table["month"] = joined.dt.month
    table["weekday"] = joined.dt.day_of_week
    return table, table.pop("churned").cat.codes


solver, train, *test = sys.argv[1:]
learner = (
    LogisticRegression()
    if solver == "lbfgs"
    else SGDClassifier(loss="log_loss", max_iter=5, tol=None, random_state=42)
)
model = make_pipeline(
    make_column_transformer(
        (make_pipeline(SimpleImputer(add_indicator=True), StandardScaler()), [*NUMBERS, "time"]),
        (OneHotEncoder(handle_unknown="ignore"), [*CATEGORIES, "month", "weekday"]),
    ),
    learner,
)
model.fit(*read(train))
print(json.dumps({"metrics": {"accuracy": model.score(*read(test[0]))}} if test else {}))
