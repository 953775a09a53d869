"""Makes a run shorter, smaller and plainer, as long as it still does what it did."""

import itertools
from collections.abc import Callable, Iterator, Sequence

from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.witnesses.player import Player, Step
from dyncover_spec.events import Label
from dyncover_spec.monitor.judge import Judge

# Counted in updates played, so that the result does not depend on the machine.
EFFORT = 120_000

Steps = list[Step]
Test = Callable[[Player], Callable[[Player], bool]]  # given a fresh player: when has it arrived?


class Shrinker:
    def __init__(
        self,
        subject: Subject,
        judge: Judge,
        test: Test,
        give_up: Callable[[], bool] = lambda: False,
    ) -> None:
        self._subject = subject
        self._judge = judge
        self._test = test
        self._give_up = give_up
        self._played = 0
        self._best: Steps = []

    def shrink(self, steps: Sequence[Step]) -> Steps:
        self._best = list(steps)
        while not self._spent():
            size = len(self._best)
            self._remove_groups(_lifetimes(self._best))
            self._remove_groups(_by_node(self._best))
            self._remove_groups([[i] for i in range(len(self._best))])
            if len(self._best) == size:
                break
        self._played = min(self._played, EFFORT * 3 // 4)  # the passes below get a share too
        self._try([step._replace(choices=()) for step in self._best])
        if not self._subject.costs:
            self._merge_nodes()
            self._played = 0
            order = dict.fromkeys(node for step in self._best for node in step.update.nodes)
            self._try(_renamed(self._best, {node: i for i, node in enumerate(order)}))
        return self._best

    def _spent(self) -> bool:
        return self._played >= EFFORT or self._give_up()

    def _try(self, steps: Steps) -> bool:
        if self._spent():
            return False
        player = Player(self._subject, self._judge)
        arrived = player.take_valid(steps, self._test(player))
        self._played += len(player.steps)
        if arrived:
            self._best = player.steps
        return arrived

    def _remove_groups(self, groups: list[list[int]]) -> None:
        """Delta debugging: drop many groups of updates at a time, then ever fewer."""
        original, gone, width = self._best, set[int](), len(groups)
        while width and not self._spent():
            start = 0
            while start < len(groups) and not self._spent():
                dropped = gone.union(*groups[start : start + width])
                if self._try([x for i, x in enumerate(original) if i not in dropped]):
                    gone, groups = dropped, groups[:start] + groups[start + width :]
                else:
                    start += width
            width //= 2

    def _merge_nodes(self) -> None:
        """Let later nodes be earlier ones that they share no neighbour with."""
        nodes = list(dict.fromkeys(node for step in self._best for node in step.update.nodes))
        for node in reversed(nodes):
            for other in itertools.islice(_strangers(self._best, node), 2):
                if self._try(_renamed(self._best, {node: other})):
                    break


def _lifetimes(steps: Steps) -> list[list[int]]:
    """Each insertion that was undone, with its deletion."""
    open_since: dict[frozenset[Label], int] = {}
    pairs = []
    for index, step in enumerate(steps):
        key = frozenset(step.update.nodes)
        if step.update.inserts:
            open_since[key] = index
        else:
            pairs.append([open_since.pop(key), index])
    return pairs


def _by_node(steps: Steps) -> list[list[int]]:
    """The updates of each node that has more than a leaf's."""
    groups: dict[Label, list[int]] = {}
    for index, step in enumerate(steps):
        for node in step.update.nodes:
            groups.setdefault(node, []).append(index)
    return [group for group in groups.values() if len(group) > 2]


def _strangers(steps: Steps, node: Label) -> Iterator[Label]:
    around: dict[Label, set[Label]] = {}
    for step in steps:
        for end in step.update.nodes:
            around.setdefault(end, set()).update(step.update.nodes)
    mine = around.get(node, set())
    return (other for other, theirs in around.items() if mine and not mine & theirs)


def _renamed(steps: Steps, names: dict[Label, Label]) -> Steps:
    def rename(labels: tuple[Label, ...]) -> tuple[Label, ...]:
        return tuple(names.get(label, label) for label in labels)

    return [Step(x.update._replace(nodes=rename(x.update.nodes)), rename(x.choices)) for x in steps]
