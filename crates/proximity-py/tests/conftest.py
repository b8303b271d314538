import matplotlib
import numpy as np
import pytest

matplotlib.use("agg")


@pytest.fixture
def points():
    return np.random.default_rng(1).random((300, 2))
