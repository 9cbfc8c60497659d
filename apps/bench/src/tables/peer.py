"""scikit-learn after the usual imputing and encoding: peer.py TRAINING HELD_OUT CASE_AS_JSON."""
import json
import sys
import warnings

import numpy as np
import pandas as pd
from sklearn.compose import ColumnTransformer
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LassoCV, LogisticRegressionCV, PoissonRegressor
from sklearn.model_selection import GridSearchCV, KFold, StratifiedKFold
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder, StandardScaler

warnings.simplefilter("ignore")
case = json.loads(sys.argv[3])
target, exposure = case["target"], case.get("exposure")


def read(path):
    frame = pd.read_csv(
        path,
        header=0 if case.get("hasHeader", True) else None,
        index_col=False,
        skipinitialspace=True,
        na_values=["?", case.get("missingCode", "")],
        encoding_errors="replace",
        **case.get("reading", {}),
    )
    frame.columns = [f"V{name + 1}" if isinstance(name, int) else name for name in frame.columns]
    for name, spelling in case.get("dates", {}).items():
        moments = pd.to_datetime(frame.pop(name), format=spelling)
        if "%d" in spelling:
            frame[name] = (moments - pd.Timestamp(0)).dt.days
        for part in ["month", "weekday"] if "%d" in spelling else ["hour"]:
            frame[f"{name} {part}"] = getattr(moments.dt, part).map("{:.0f}".format)
    unnamed = [name for name in frame if name.startswith("Unnamed")]
    return frame.drop(columns=case.get("ignore", []) + unnamed)


training, held_out = read(sys.argv[1]).dropna(subset=[target]), read(sys.argv[2])
y = training.pop(target)
features = [name for name in training if name != exposure and training[name].notna().any()]
numbers = [name for name in features if pd.api.types.is_numeric_dtype(training[name])]
texts = [name for name in features if name not in numbers and 2 * training[name].nunique() < len(y)]
for frame in training, held_out:
    frame[texts] = frame[texts].fillna("NA").astype(str)
encoder = make_pipeline(
    ColumnTransformer(
        [
            ("numbers", SimpleImputer(add_indicator=True), numbers),
            ("texts", OneHotEncoder(handle_unknown="ignore"), texts),
        ],
        sparse_threshold=0,
    ),
    StandardScaler(),
)
X, new = encoder.fit_transform(training), encoder.transform(held_out)
folds = KFold(5, shuffle=True, random_state=0)

if not pd.api.types.is_numeric_dtype(y):
    folds = StratifiedKFold(5, shuffle=True, random_state=0)
    model = LogisticRegressionCV(cv=folds, scoring="neg_log_loss", max_iter=300).fit(X, y)
    predictions = [dict(zip(model.classes_, row)) for row in model.predict_proba(new).tolist()]
elif exposure:
    search = GridSearchCV(PoissonRegressor(), {"alpha": np.logspace(-5, 1, 13)}, cv=folds)
    search.fit(X, y / training[exposure], sample_weight=training[exposure])
    predictions = (search.predict(new) * held_out[exposure]).tolist()
else:
    predictions = LassoCV(cv=folds).fit(X, y).predict(new).tolist()
rows = len(y) + int(held_out[target].notna().sum())
json.dump({"rows": rows, "predictions": predictions}, sys.stdout)
