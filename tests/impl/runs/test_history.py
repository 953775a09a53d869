from dyncover import BCH
from dyncover.runs.history import History
from dyncover.streams.workloads import generate


def test_a_history_stays_small_and_keeps_the_worst_update():
    structure, history, worst = BCH(), History(), 0
    for update in generate("staircase"):
        before = structure.work
        structure.apply(update)
        history.note(structure)
        worst = max(worst, structure.work - before)
    history.mark(structure)
    assert 200 <= len(history.points) <= 400
    assert max(point.worst_work for point in history.points) == worst > 7000
