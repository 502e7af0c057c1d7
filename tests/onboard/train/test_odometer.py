from random import Random

from hypothesis import given
from hypothesis import strategies as st

from etcsim_onboard.train.odometer import Odometer


@given(seed=st.integers(0, 10**6), slip=st.sampled_from([0, 0.3, -0.3]))
def test_the_true_distance_lies_within_the_declared_interval(seed, slip):
    odometer = Odometer(Random(seed))
    odometer.set_slip(slip)
    reading = odometer.reading
    for step in range(1, 500):
        odometer.measure(4.0, 40.0, 0.0)
        assert -reading.over_reading_m <= 4.0 * step - reading.distance_m <= reading.under_reading_m
        assert abs(reading.speed_ms - 40) <= reading.speed_accuracy_ms


@given(seed=st.integers(0, 10**6))
def test_a_sound_odometer_errs_but_keeps_to_subset_041(seed):
    """SUBSET-041 5.3.1.1 and 5.3.1.2"""
    odometer = Odometer(Random(seed))
    for _ in range(250):
        odometer.measure(4.0, 40.0, 0.0)
    reading = odometer.reading
    assert reading.distance_m != 1000
    assert max(reading.over_reading_m, reading.under_reading_m) + 1 <= 5 + 0.05 * 1000
    assert reading.speed_accuracy_ms * 3.6 <= 2 + 10 * (144 - 30) / 470
