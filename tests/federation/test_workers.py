import os

import pytest

from etcsim.errors import ServiceError
from etcsim.federation.workers import in_processes


def test_results_come_in_order():
    assert list(in_processes(abs, [-3, 1, -2], jobs=2)) == [3, 1, 2]


def test_a_worker_that_dies_is_a_service_failure():
    with pytest.raises(ServiceError, match="worker process"):
        list(in_processes(os._exit, [1, 1], jobs=2))
