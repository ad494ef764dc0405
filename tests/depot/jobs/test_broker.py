from concurrent.futures import ThreadPoolExecutor
from queue import Empty

from kombu import Connection

from depot.jobs.broker import Transport


def connect(folder):
    return Connection("embedded", transport=Transport, transport_options={"folder": str(folder)})


def test_each_message_reaches_exactly_one_of_several_readers_whole(tmp_path):
    messages = [{"number": number, "padding": "x" * 50_000} for number in range(60)]

    def read(writing):
        received = []
        with connect(tmp_path) as connection:
            channel = connection.channel()
            while True:
                is_last_look = writing.done()
                try:
                    received.append(channel._get("jobs"))
                except Empty:
                    if is_last_look:
                        return received

    with connect(tmp_path) as connection, ThreadPoolExecutor(4) as pool:
        channel = connection.channel()
        writing = pool.submit(lambda: [channel._put("jobs", message) for message in messages])
        received = [message for batch in pool.map(read, [writing] * 3) for message in batch]
    assert sorted(received, key=lambda message: message["number"]) == messages
    assert list((tmp_path / "jobs").iterdir()) == []


def test_a_message_emptied_by_a_power_cut_is_passed_over(tmp_path):
    with connect(tmp_path) as connection, connection.SimpleQueue("jobs") as queue:
        queue.put({"job": 1})
        (tmp_path / "jobs" / "0.message").touch()
        assert queue.get(timeout=5).payload == {"job": 1}
