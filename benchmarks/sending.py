"""The CPU that it takes to hand a finished text to many webhooks, beside a bare loop of Apprise."""

import time
from collections.abc import Callable, Iterator

from apprise import Apprise, AppriseAsset
from pydantic import SecretStr

from benchmarks.figures import beside, duration, medians
from benchmarks.workshop import Workshop
from riverwatch_dagster.config.addresses import MOST_ADDRESSES, Address
from riverwatch_dagster.delivery.recipients import recipients
from riverwatch_dagster.demo.receiver import Receiver

SENDS = 3000
TITLE = "Minor flood: Quill River (simulated) at 12.00 ft"
BODY = "Rising 0.4 ft an hour. Next: moderate flood at 15 ft.\n" * 8


def measure(workshop: Workshop) -> Iterator[str]:
    receiver = workshop.stack.enter_context(Receiver(lambda title, body: None))
    urls = [f"{receiver.address}/{n}" for n in range(SENDS + MOST_ADDRESSES)]
    addresses = [Address(f"resident {n}", 1, SecretStr(url)) for n, url in enumerate(urls)]
    # With these settings Apprise sends in the calling thread, whose time is what is measured.
    asset = AppriseAsset(service_timeout=0, async_mode=False)

    def bare(count: int = SENDS) -> None:
        for url in urls[:count]:
            if not Apprise(url, asset=asset).notify(BODY, TITLE):
                raise RuntimeError("Apprise did not send")

    def ours() -> None:
        for address in addresses[:SENDS]:
            for recipient in recipients(address):
                recipient.send(TITLE, BODY, tone="failure")

    def read_addresses() -> None:
        for address in addresses[SENDS:]:
            recipients(address)

    bare(1)
    sending, baseline = medians(3 if workshop.full else 1, lambda: _cpu(ours), lambda: _cpu(bare))
    yield beside(f"{SENDS:,} sends", sending, "Apprise", baseline, "1.5")
    first = _cpu(read_addresses)
    yield f"reading {MOST_ADDRESSES:,} addresses: {duration(first)} at first, then {duration(_cpu(read_addresses))}"


def _cpu(work: Callable[[], None]) -> float:
    start = time.thread_time()
    work()
    return time.thread_time() - start
