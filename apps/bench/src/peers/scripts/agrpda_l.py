"""The paper's fastest method on LASSO, in NumPy, with the paper's parameters."""

import numpy as np

PSI, SHRINK, GAMMA = 1.5, 0.7, 0.01
GROWTH = (1 + PSI) / PSI**2


def agrpda_l(K, b, weight, objective):
    """Algorithm 4.1 on the swapped problem, until ½‖Kx − b‖² + weight·‖x‖₁ ≤ objective."""
    x, y = np.zeros(K.shape[1]), -b
    z, Kx = y, np.zeros(K.shape[0])
    direction = np.random.RandomState(100).random_sample(K.shape[1])
    tau = np.sqrt(PSI) * np.linalg.norm(direction) / np.linalg.norm(K @ direction)  # (69)
    beta = 1.0
    while (Kx - b) @ (Kx - b) / 2 + weight * np.abs(x).sum() > objective:
        z = ((PSI - 1) * y + z) / PSI  # (34)
        y = (z + tau * (Kx - b)) / (1 + tau)  # (35)
        beta *= 1 + GAMMA * tau * (PSI - GROWTH) / (PSI + GROWTH * GAMMA * tau)  # (36), (37)
        KTy = y @ K
        trial = GROWTH * tau
        while True:
            v = x - beta * trial * KTy
            next_x = v - np.clip(v, -beta * trial * weight, beta * trial * weight)  # (38)
            next_Kx = K @ next_x
            stretch, move = np.linalg.norm(next_Kx - Kx), np.linalg.norm(next_x - x)
            if np.sqrt(beta * trial) * stretch <= np.sqrt(PSI / tau) * move:  # (39)
                break
            trial *= SHRINK
        x, Kx, tau = next_x, next_Kx, trial
    return x
