import math

import numpy as np
import pytest

from traction.studies.chain import DraftGear, steady_forces_kn, transient_forces_kn

PAIR_T = np.array([200.0, 80.0])
PULL_KN = np.array([[280.0], [0.0]])  # of which 80 kN reach the wagon


def peaks_kn(masses_t, before_kn, after_kn, step_radians=0.1, **gear):
    tension, compression = transient_forces_kn(masses_t, before_kn, after_kn, DraftGear(**gear), step_radians)
    return tension[:, 0], compression[:, 0]


def test_a_coupling_carries_the_drag_and_the_inertia_of_all_behind_it():
    masses_t, forces_kn = np.array([200.0, 80, 80, 40]), np.array([[480.0], [-8], [-8], [-4]])
    gain = 460 / 400
    expected = [20 + 200 * gain, 12 + 120 * gain, 4 + 40 * gain]
    assert steady_forces_kn(masses_t, forces_kn)[:, 0] == pytest.approx(expected)


def test_with_no_change_the_chain_keeps_its_steady_forces():
    masses_t = np.array([200.0, *[80] * 10, 200])
    forces_kn = np.array([[300.0], *[[-50]] * 10, [260]])
    tension, compression = peaks_kn(masses_t, forces_kn, forces_kn, 0.5)
    assert tension - compression == pytest.approx(steady_forces_kn(masses_t, forces_kn)[:, 0], abs=0.05)


def test_a_step_doubles_the_force_in_an_undamped_coupling():
    tension, _ = peaks_kn(PAIR_T, 0 * PULL_KN, PULL_KN, slack_mm=0, damping=0)
    assert tension == pytest.approx([160], rel=1e-3)


@pytest.mark.parametrize("damping", [0.1, 0.2, 0.5])
def test_damping_cuts_the_overshoot_as_in_a_damped_oscillator(damping):
    """The force is the spring's and the damper's together, so it peaks before the stretch does."""
    root = math.sqrt(1 - damping**2)
    overshoot = math.exp(-damping / root * (math.pi - 2 * math.asin(damping)))
    tension, _ = peaks_kn(PAIR_T, 0 * PULL_KN, PULL_KN, 0.02, slack_mm=0, damping=damping)
    assert tension == pytest.approx([80 * (1 + overshoot)], rel=3e-3)


def test_slack_adds_the_energy_that_is_gained_in_crossing_it():
    _, compression = peaks_kn(PAIR_T, 1e-3 * PULL_KN, -PULL_KN, 0.05, slack_mm=50, damping=0)
    assert compression == pytest.approx([80 * (1 + math.sqrt(1 + 2 * 20_000 * 0.05 / 80))], rel=5e-3)


def test_a_long_chain_swings_as_the_sum_of_its_modes():
    count, stiffness = 12, 20_000
    masses_t, forces_kn = np.full(count, 80.0), np.eye(count, 1) * 500
    modes, couplings = np.arange(1, count)[:, None, None], np.arange(1, count)[None, :, None]
    angles = math.pi * modes / count
    swings = 1 - np.cos(2 * math.sqrt(stiffness / 80) * np.sin(angles / 2) * np.linspace(0, 10, 5000))
    exact_kn = 500 / count * (np.sin(angles * couplings) / np.tan(angles / 2) * swings).sum(axis=0)
    tension, _ = peaks_kn(masses_t, 0 * forces_kn, forces_kn, 0.03, slack_mm=0, damping=0)
    assert tension == pytest.approx(exact_kn.max(axis=1), rel=0.01)


def test_the_usual_step_is_short_enough():
    masses_t = np.array([200.0, *[80] * 30, *[24] * 10, 200])
    after_kn = -masses_t[:, None] / 10 + np.eye(42, 1, -41) * 400
    before_kn = after_kn + np.eye(42, 1) * 400
    usual, fine = (peaks_kn(masses_t, before_kn, after_kn, step)[1].max() for step in (0.5, 0.1))
    assert usual == pytest.approx(fine, rel=0.02)
