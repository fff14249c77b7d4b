"""Gives a file's addresses their positions: from memory, by a job, or by the planner's hand."""

from collections.abc import Mapping
from dataclasses import replace

from crpso.dashboard import jobs
from crpso.dashboard.addresses import address_book, chosen_sources, discreetly, indexed_extract
from crpso.dashboard.data.draft import adopt, waiting_file
from crpso.dashboard.data.source import SourceFile
from crpso.dashboard.operator import operator
from crpso.dashboard.state import Workspace
from crpso.errors import RoutingError
from crpso.geocoding import Answer, Point, Sources, look_up, recall
from crpso.geocoding.indexing import indexed

PLACE = "addresses"
MOST_WITHOUT_A_JOB = 2_000


def with_known_addresses(space: Workspace, source: SourceFile) -> SourceFile:
    """With what is remembered, and what an indexed extract can tell at once. Nothing is sent anywhere."""
    if not (unasked := [address for address in source.unplaced if address not in source.answers]):
        return source
    sources, book = chosen_sources(space), address_book(space)
    answers = recall(unasked, sources, book)
    unasked = [address for address in unasked if address not in answers]
    if 0 < len(unasked) <= MOST_WITHOUT_A_JOB and (extract := indexed_extract(sources)):
        try:
            answers |= look_up(unasked, Sources(extract), book)
        except RoutingError:
            return source  # the page then offers the job, which says what is wrong
    return _knowing(source, answers) if answers else source


def start_placing(space: Workspace, source: SourceFile | None, sources: Sources) -> None:
    """Without a waiting file it only indexes the extract."""
    book, shared = address_book(space), operator().shared
    addresses = list(source.unplaced) if source else []

    def place(job: jobs.Job) -> None:
        try:
            if sources.extract:
                with discreetly(shared, job.stop):
                    indexed(sources.extract, job.report, job.stop)
            answers = look_up(addresses, sources, book, job.report, job.stop)
        except RoutingError:
            if not job.stop.is_set():
                raise
            job.warning = job.warning or "Stopped. The addresses that were placed so far are kept."
            return
        job.warning = book.fault
        with space.lock:
            # What the planner has placed meanwhile stays.
            if source and (waiting := waiting_file(space)) and waiting.content is source.content:
                fresh = {address: answers[address] for address in waiting.unplaced if address in answers}
                adopt(space, _knowing(waiting, fresh), again=True)

    jobs.submit(PLACE, "Placing addresses" if source else "Indexing the map", place)


def correct(space: Workspace, source: SourceFile, address: str, point: Point) -> None:
    address_book(space).correct(address, point)
    adopt(space, _knowing(source, {address: Answer(point)}), again=True)


def take_back(space: Workspace, source: SourceFile, address: str) -> None:
    address_book(space).correct(address, None)
    answers = {other: answer for other, answer in source.answers.items() if other != address}
    adopt(space, replace(source, answers=answers), again=True)


def leave_out_unplaced(space: Workspace, source: SourceFile) -> None:
    adopt(space, replace(source, left_out=(*source.left_out, *source.unplaced_rows)), again=True)


def _knowing(source: SourceFile, answers: Mapping[str, Answer]) -> SourceFile:
    return replace(source, answers={**source.answers, **answers})
