from benchmarks.soak import Reading, faults


def test_warming_up_is_not_a_leak():
    sizes = [(9, 500), (14, 580), (18, 600), (16, 604), (19, 603), (17, 606)]
    assert faults([Reading(0, count, 200, megabytes) for count, megabytes in sizes]) == []


def test_steady_growth_is_named():
    readings = [Reading(0, 14 * burst, 200, 600 + 15 * burst) for burst in range(1, 7)]
    assert faults(readings) == [
        "The connections rose from 56 to 84.",
        "The megabytes rose from 660 to 690.",
    ]


def test_a_full_server_is_level_but_fails_its_pages():
    assert faults([Reading(3, 99, 200, 600)] * 6) == ["18 pages failed."]
