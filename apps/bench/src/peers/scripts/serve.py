"""Runs the Python peers for the race.

Each request is a line: a solver, the folder of a problem, and the solver's setting. A solver is a
function that takes the problem, does all that is not timed, and returns the function that is.
"""

import os
import sys
import time
import warnings

import numpy as np

from agrpda_l import agrpda_l

BATCH_SECONDS = 0.2


class Problem:
    def __init__(self, folder):
        self.folder = folder
        self.rows, self.columns = (int(size) for size in self["shape"])

    def __getitem__(self, name):
        return np.fromfile(os.path.join(self.folder, name))

    def by_rows(self):
        return self["data"].reshape(self.rows, self.columns)

    def by_columns(self):
        if os.path.exists(os.path.join(self.folder, "data")):
            return np.asfortranarray(self.by_rows())
        from scipy.sparse import csc_matrix

        places = (self["rowIndices"].astype(np.int32), self["columnIndices"].astype(np.int32))
        return csc_matrix((self["values"], places), shape=(self.rows, self.columns))


def coordinate_descent(problem):
    """What Lasso.fit calls, without its checks and copies."""
    from sklearn.linear_model import lasso_path

    K, b, alphas = problem.by_columns(), problem["b"], problem["lambdas"] / problem.rows
    options = dict(alphas=alphas, max_iter=10**7, precompute=False, copy_X=False, check_input=False)
    return lambda tolerance: lasso_path(K, b, tol=tolerance, **options)[1].T


def least_angle(problem):
    """What LassoLars.fit calls. The path is linear between its knots, so it gives every λ."""
    from sklearn.linear_model import lars_path

    K, b, alphas = problem.by_columns(), problem["b"], problem["lambdas"] / problem.rows

    def solve(_):
        # It stops within 1e-7 of alpha_min, which is not exact enough unless b is scaled up.
        scale = 1e4 / alphas[-1]
        knots, _, path = lars_path(
            K, scale * b, method="lasso", alpha_min=scale * alphas[-1], max_iter=10**5
        )
        if len(knots) == 1:
            return np.zeros((len(alphas), problem.columns))
        places = np.interp(-scale * alphas, -knots, np.arange(len(knots)))
        left = np.minimum(places.astype(int), len(knots) - 2)
        share = places - left
        return (path[:, left] * (1 - share) + path[:, left + 1] * share).T / scale

    return solve


def ridge_logistic(problem):
    from sklearn.linear_model import LogisticRegression

    X, y = problem.by_rows(), problem["b"]

    def solve(tolerance):
        model = LogisticRegression(C=1, tol=tolerance, max_iter=10**4).fit(X, y)
        return np.append(model.coef_, model.intercept_)

    return solve


def accelerated_golden_ratio(problem):
    K, b, (weight,) = problem.by_rows(), problem["b"], problem["lambdas"]
    return lambda objective: agrpda_l(K, b, weight, objective)


def chambolle(problem):
    """In single precision, which is faster and accurate enough."""
    from skimage.restoration import denoise_tv_chambolle

    image, (weight,) = problem.by_rows().astype(np.float32), problem["weight"]
    return lambda count: denoise_tv_chambolle(image, weight=weight, eps=0, max_num_iter=int(count))


def chambolle_in_colour(problem):
    from skimage.restoration import denoise_tv_chambolle

    image = problem.by_rows().astype(np.float32).reshape(problem.rows, -1, 3)
    return lambda _: denoise_tv_chambolle(image, channel_axis=-1)


def chambolle_on_bytes(problem):
    from skimage.restoration import denoise_tv_chambolle

    image = problem.by_rows().astype(np.uint8).reshape(problem.rows, -1, 3)
    return lambda _: denoise_tv_chambolle(image, channel_axis=-1)


def products(problem):
    K, x, y = problem.by_rows(), problem["x"], problem["y"]
    both = np.empty(problem.rows + problem.columns)

    def solve(_):
        np.dot(K, x, out=both[: problem.rows])
        np.dot(y, K, out=both[problem.rows :])
        return both

    return solve


def sparse_lu(problem):
    from scipy.sparse import csc_matrix
    from scipy.sparse.linalg import splu

    M, b = csc_matrix(problem.by_columns()), problem["b"]
    options = dict(permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return lambda _: splu(M, **options).solve(b)


def shrink_singular_values(problem):
    X = problem.by_rows()

    def solve(_):
        U, values, V = np.linalg.svd(X, full_matrices=False)
        kept = np.count_nonzero(values > 0.5)
        return (U[:, :kept] * (values[:kept] - 0.5)) @ V[:kept]

    return solve


def on_eigenvalues(X, change):
    values, V = np.linalg.eigh((X + X.T) / 2)
    values = change(values)
    first = np.count_nonzero(values == 0)
    return (V[:, first:] * values[first:]) @ V[:, first:].T


def clip_eigenvalues(problem):
    X = problem.by_rows()
    return lambda _: on_eigenvalues(X, lambda t: np.maximum(t, 0))


def raise_eigenvalues(problem):
    X = problem.by_rows()
    return lambda _: on_eigenvalues(X, lambda t: (t + np.hypot(t, 2)) / 2)


# These are so short that they are timed in batches.
BATCHED = [products, shrink_singular_values, clip_eigenvalues, raise_eigenvalues]
SOLVERS = [sparse_lu, *BATCHED, coordinate_descent, least_angle, accelerated_golden_ratio, chambolle]
SOLVERS += [chambolle_in_colour, chambolle_on_bytes, ridge_logistic]


def seconds_per_call(solve, setting, duration):
    calls, began = 0, time.perf_counter()
    while True:
        answer = solve(setting)
        calls, seconds = calls + 1, time.perf_counter() - began
        if seconds >= duration:
            return seconds / calls, answer


def main():
    warnings.simplefilter("ignore")
    solvers = {solver.__name__: solver for solver in SOLVERS}
    current, prepared = None, {}
    for line in sys.stdin:
        name, folder, setting = line.rstrip("\n").split("\t")
        if folder != current:
            current, prepared = folder, {}
        if name not in prepared:
            prepared[name] = solvers[name](Problem(folder))
        print("started", flush=True)
        duration = BATCH_SECONDS if solvers[name] in BATCHED else 0
        seconds, answer = seconds_per_call(prepared[name], float(setting), duration)
        np.ascontiguousarray(answer, dtype=np.float64).tofile(os.path.join(folder, "answer"))
        print(seconds, flush=True)


main()
