"""Sends one text to many webhooks with Apprise alone, and prints the seconds that took. Takes URL COUNT THREADS."""

import sys
import time
from concurrent.futures import ThreadPoolExecutor

from apprise import Apprise, AppriseAsset

url, count, threads = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
# With these settings Apprise starts no threads of its own.
asset = AppriseAsset(service_timeout=0, async_mode=False)


def send(number: int) -> bool:
    return bool(Apprise(f"{url}/{number}", asset=asset).notify("Rising 0.4 ft an hour.\n" * 16, "Minor flood"))


send(0)  # The first send loads the plugins.
start = time.perf_counter()
with ThreadPoolExecutor(threads) as pool:
    if not all(pool.map(send, range(count))):
        sys.exit("Apprise did not send everything")
print(time.perf_counter() - start)
