import threading

from rspt_core.support.lazy_mapping import LazyMapping


def test_a_slow_mapping_blocks_no_other_and_is_computed_once():
    started, other_was_read, calls = threading.Event(), threading.Event(), []

    def compute_slowly():
        calls.append(1)
        started.set()
        return {"waited in vain": not other_was_read.wait(5)}

    slow = LazyMapping(compute_slowly)
    readers = [threading.Thread(target=len, args=(slow,)) for _ in range(2)]
    for reader in readers:
        reader.start()
    started.wait()
    assert LazyMapping(lambda: {"a": 1})["a"] == 1
    other_was_read.set()
    for reader in readers:
        reader.join()
    assert (slow["waited in vain"], calls) == (False, [1])
