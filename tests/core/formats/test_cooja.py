import math

import pytest

from rspt_core import InputError, read
from tests.core.formats.files import INPUTS, costs, read_text

EVERY_LINK = {"root": 1, "spread": 0, "dodag": "none", "cap": 1000}


def test_the_old_name_of_the_success_ratio():
    assert costs(read(INPUTS / "old-ratio.csc", **EVERY_LINK)) == {"1>2": (2, 2), "2>1": (2, 2)}


def test_constant_loss_does_not_depend_on_distance():
    assert list(costs(read(INPUTS / "constant-loss.csc", **EVERY_LINK)).values()) == [(2, 2)] * 6


def test_logistic_loss():
    # At 20 and 40 m of a range of 50, the signal is at −88.06 and −97.09 dBm. Half arrives at −92.
    found = costs(read(INPUTS / "logistic-loss.csc", **EVERY_LINK))
    assert (found["1>2"][0], found["1>3"][0]) == pytest.approx((1 + math.exp(-3.938), 1 + math.exp(5.093)), rel=1e-3)


def test_logistic_loss_with_its_own_settings(tmp_path):
    settings = "<rx_sensitivity>-90</rx_sensitivity><rssi_inflection_point>-70</rssi_inflection_point>"
    settings += "<path_loss_exponent>2</path_loss_exponent></radiomedium>"
    text = (INPUTS / "logistic-loss.csc").read_text().replace("</radiomedium>", settings)
    text = text.replace("50.0", "200").replace("1.0", "0.5")
    assert costs(read_text(tmp_path, "n.csc", text, **EVERY_LINK))["1>2"] == (4, 4)


def test_logistic_loss_without_a_range_is_not_guessed(tmp_path):
    text = (INPUTS / "logistic-loss.csc").read_text().replace("transmitting_range", "awgn_sigma")
    with pytest.raises(InputError, match="transmitting_range"):
        read_text(tmp_path, "n.csc", text, **EVERY_LINK)
