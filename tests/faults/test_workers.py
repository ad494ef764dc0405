"""Workers and brokers that die. Each job ends exactly once."""

import signal

import pytest
from celery import Celery

from depot.jobs.broker import Transport
from tests.faults.helpers import (
    assert_one_whole_plan,
    count_rows,
    kill_all,
    log_of,
    mid_solve,
    start_long_job,
    start_short_job,
    workers_of,
)
from tests.processes import children_of, is_alive
from tests.site import wait_for

pytestmark = pytest.mark.faults

RESTARTED = "The worker has stopped. The job starts again."


def restarted(site, job, times=1):
    wait_for(lambda: log_of(site, job).count(RESTARTED) >= times)
    return mid_solve(site, job)


def test_an_embedded_worker_killed_mid_solve_is_replaced_and_the_job_ends_once(embedded):
    process = embedded.serve("--workers", "1")
    job = start_long_job(embedded)
    mid_solve(embedded, job)
    kill_all(workers_of(process))
    restarted(embedded, job)
    embedded.post(f"jobs/{job['id']}/stop")
    assert_one_whole_plan(embedded, job)


def test_the_job_of_a_host_that_died_goes_to_another_worker(server):
    server.serve("--workers", "0")
    server.beat()
    first = server.worker()
    job = start_long_job(server)
    mid_solve(server, job)
    first.kill()
    server.worker()
    restarted(server, job)
    server.post(f"jobs/{job['id']}/stop")
    assert_one_whole_plan(server, job)


def test_a_job_that_keeps_killing_its_worker_is_given_up_and_others_go_on(site):
    if "DATABASE_URL" in site.settings:
        site.serve("--workers", "0")
        site.beat()
        pool = site.worker("--concurrency=1")
        victims = lambda: list(children_of(pool.pid))  # noqa: E731
    else:
        process = site.serve("--workers", "1")
        victims = lambda: workers_of(process)  # noqa: E731
    job = start_long_job(site)
    for deaths in range(3):
        restarted(site, job, deaths)
        kill_all(victims())

    ended = site.finished(job)
    assert (ended["state"], ended["plan"]) == ("failed", None)
    assert "lost its worker 3 times" in ended["errors"][0]
    assert_one_whole_plan(site, start_short_job(site))


def test_cancelling_frees_the_worker(site):
    site.serve("--workers", "1")
    job = start_long_job(site)
    mid_solve(site, job)
    assert site.post(f"jobs/{job['id']}/cancel")["state"] == "cancelled"
    assert_one_whole_plan(site, start_short_job(site))


def test_redis_restarting_empty_loses_no_job(server, redis):
    server.serve("--workers", "1")
    running = start_long_job(server)
    mid_solve(server, running)
    waiting = start_short_job(server)

    redis.stop()
    assert server.request("/ready/")[0] == 503
    unsent = start_short_job(server)
    redis.start()
    server.post(f"jobs/{running['id']}/stop")

    assert [server.finished(job)["state"] for job in (running, waiting, unsent)] == ["done"] * 3
    assert count_rows(server, "planrecord") == [3]
    assert server.get("/ready/")["broker"]


def test_a_task_delivered_many_times_to_two_workers_makes_one_plan(site):
    site.serve("--workers", "2")
    sender = Celery(broker=site.settings.get("REDIS_URL", "embedded"), set_as_current=False, fixups=[])
    if "REDIS_URL" not in site.settings:
        sender.conf.broker_transport = Transport
        sender.conf.broker_transport_options = {"folder": f"{site.settings['OBOROT_DATA']}/broker"}
    job = start_short_job(site)
    with sender:
        for _delivery in range(10):
            sender.send_task("oborot.run_job", [job["id"]])
    site.finished(job)
    last = start_long_job(site)  # once this one runs, every message before it has been taken
    site.job_when(last, lambda state: state["state"] == "running")
    assert_one_whole_plan(site, job)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL], ids=lambda stop: stop.name)
def test_no_child_outlives_the_server_and_the_next_start_finishes_the_job(embedded, stop):
    process = embedded.serve()
    job = start_long_job(embedded)
    mid_solve(embedded, job)
    children = children_of(process.pid)
    assert len(children) == 3

    process.send_signal(stop)
    assert process.wait(60) == (-stop if stop == signal.SIGKILL else 0)
    wait_for(lambda: not any(map(is_alive, children)))
    assert "Traceback" not in process.output()

    assert "Password:" not in embedded.serve("--workers", "1").output()
    restarted(embedded, job)
    embedded.post(f"jobs/{job['id']}/stop")
    assert_one_whole_plan(embedded, job)
