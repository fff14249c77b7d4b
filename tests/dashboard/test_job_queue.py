import threading
import time

import pytest

from crpso.dashboard.job_queue import Job, JobQueue
from crpso.errors import InputError


def job_of(work, **changes):
    return Job("Working", work, **{"most_seconds": 600, "abandon_seconds": 600, **changes})


def until_stopped(job):
    assert job.stop.wait(60)
    return "best so far"


def finished(*jobs):
    deadline = time.monotonic() + 60
    while any(job.active for job in jobs):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return jobs[0]


def test_extra_jobs_wait_their_turn_in_order():
    queue, jobs = JobQueue(workers=2, most_waiting=8), [job_of(until_stopped) for _ in range(4)]
    for job in jobs:
        queue.add(job)
    assert [queue.place(job) for job in jobs] == [0, 0, 1, 2]

    queue.stop(jobs[0])
    assert finished(jobs[0]).result == "best so far"
    assert [queue.place(job) for job in jobs] == [0, 0, 0, 1]
    for job in jobs:
        queue.stop(job)
    finished(*jobs)


def test_no_more_than_the_workers_ever_run_at_once():
    queue, seats = JobQueue(workers=3, most_waiting=100), threading.Semaphore(3)

    def work(job):
        seated = seats.acquire(blocking=False)
        time.sleep(0.002)
        seats.release()
        return seated

    jobs = [job_of(work) for _ in range(60)]
    for job in jobs:
        queue.add(job)
    finished(*jobs)
    assert [job.result for job in jobs] == [True] * 60


def test_a_full_queue_refuses_and_a_cancelled_job_frees_its_place_without_running():
    queue, ran = JobQueue(workers=1, most_waiting=1), []
    running, waiting, refused = job_of(until_stopped), job_of(ran.append), job_of(lambda job: "ran")
    queue.add(running)
    queue.add(waiting)
    with pytest.raises(InputError, match="queue of 1 is full"):
        queue.add(refused)

    queue.stop(waiting)
    queue.add(refused)
    queue.stop(running)
    assert finished(refused).result == "ran"
    assert (waiting.state, ran) == ("cancelled", [])


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (InputError("Too large for the exact model."), "Too large for the exact model."),
        (MemoryError(), "ran out of memory"),
        (IndexError("private detail"), "a fault in crpso"),
    ],
)
def test_a_failure_becomes_a_plain_message_and_frees_the_worker(error, message):
    def fail(job):
        raise error

    queue, failing, after = JobQueue(workers=1, most_waiting=8), job_of(fail), job_of(lambda job: "ran")
    queue.add(failing)
    queue.add(after)
    assert finished(after).result == "ran"
    assert failing.state == "failed"
    assert message in failing.error
    assert "private detail" not in failing.error


def test_abandoned_jobs_end_whether_running_or_waiting_and_watched_ones_go_on():
    queue = JobQueue(workers=2, most_waiting=8)
    watched = job_of(until_stopped, abandon_seconds=0.01)
    running, waiting = (job_of(until_stopped, abandon_seconds=0.01, wanted=lambda: False) for _ in range(2))
    for job in (watched, running, waiting):
        queue.add(job)
    finished(running, waiting)
    assert running.result == "best so far"
    assert "page had been closed" in running.warning
    assert not watched.stop.is_set()
    queue.stop(watched)


def test_a_job_that_overruns_is_stopped_and_keeps_its_result():
    job = job_of(until_stopped, most_seconds=0.05)
    JobQueue(workers=1, most_waiting=1).add(job)
    assert finished(job).result == "best so far"
    assert "limit of 0.05 seconds" in job.warning
