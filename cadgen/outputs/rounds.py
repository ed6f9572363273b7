"""Running the writers side by side, in rounds, so that what several of them need is worked out only once."""

from collections.abc import Callable, Sequence
from functools import partial

from cadgen.core.cores import side_by_side
from cadgen.outputs.job import Groundwork, Job
from cadgen.outputs.writers import Output


def write_outputs(job: Job, outputs: Sequence[Output]) -> None:
    groundwork = list(dict.fromkeys(each for output in outputs for each in _all_needs(output)))
    for number in range(max(map(_round, outputs)) + 1):
        writers = [output.write for output in outputs if _round(output) == number]
        pieces = dict.fromkeys(piece for each in groundwork if _round(each) == number for piece in each.pieces(job))
        tasks: list[Callable[[], object]] = [partial(write, job) for write in writers]
        tasks += [partial(job.work_out, piece) for piece in pieces]  # many and small, so they even out the cores' loads
        job.shared.update(zip(pieces, side_by_side(tasks)[len(writers) :], strict=True))


def _all_needs(work: Output | Groundwork) -> list[Groundwork]:
    return [each for need in work.needs for each in (*_all_needs(need), need)]


def _round(work: Output | Groundwork) -> int:
    return max((_round(need) + 1 for need in work.needs), default=0)
