"""Which weights make a loss least, under an L2 penalty?

The loss (w - 3)² is least at 3. A penalty of w² draws that halfway to 0:

>>> def loss(weights):
...     return ((weights - 3) ** 2).sum(), 2 * (weights - 3)
>>> optimum(loss, penalty=np.array([2.0]), curvature=np.array([2.0])).round(3).tolist()
[1.5]
"""

from collections.abc import Callable

import numpy as np
from threadpoolctl import threadpool_limits

from kb.analysis.labelling.design import Floats


def optimum(
    loss: Callable[[Floats], tuple[float, Floats]], penalty: Floats, curvature: Floats
) -> Floats:
    """`loss` gives a value and its gradient. `curvature` is rough, and affects only the speed."""
    if not penalty.size:
        return penalty
    # Slow to import, and a test of a claim fits nothing.
    from scipy.optimize import minimize

    # Each weight moves in steps that suit its curvature, which takes a fifth of the iterations.
    step = (penalty + curvature) ** -0.5

    def penalised(flat: Floats) -> tuple[float, Floats]:
        weights = flat.reshape(step.shape) * step
        value, gradient = loss(weights)
        pull = penalty * weights
        return value + (pull * weights).sum() / 2, ((gradient + pull) * step).ravel()

    # Threads only slow these small products, and would make the sums' order vary.
    with threadpool_limits(1):
        start = np.zeros(step.size)
        least = minimize(
            penalised, start, jac=True, method="L-BFGS-B", options={"maxcor": 5}, tol=1e-8
        )
    weights: Floats = least.x.reshape(step.shape) * step
    return weights
