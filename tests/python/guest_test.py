"""How the package shares a process: threads, signals, forks, its end, and other libraries."""
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import asterism
from harness import BUILD, ENDLESS, ROOT, SILENT, PackageTest, chain_store, is_idle, memory, wait_until


class Resources(PackageTest):
    def test_an_unread_result_waits_in_bounded_memory(self):
        store = chain_store()
        list(store.query(ENDLESS + "LIMIT 10"))
        before = memory("VmRSS")
        result = store.query(ENDLESS)
        next(result)
        wait_until(is_idle, "the query waits for its reader")
        self.assertLess(memory("VmRSS") - before, 64 << 20)

    def test_dropping_a_result_cancels_its_query(self):
        store = chain_store()
        for text in (SILENT, ENDLESS):
            result = store.query(text)
            del result
            wait_until(is_idle, "the query has ended")

    def test_threads_that_share_a_result_get_each_row_once(self):
        result = chain_store().query(ENDLESS + "LIMIT 200000")
        with ThreadPoolExecutor(4) as pool:
            self.assertEqual(sum(pool.map(lambda rows: sum(1 for _ in rows), [result] * 4)), 200000)

    def test_a_result_keeps_its_store_open(self):
        self.assertEqual(len(list(chain_store().query("SELECT * { ?s ?p ?o }"))), 1000)

    def test_other_threads_run_during_a_query_and_close_ends_it(self):
        def read():
            with self.assertRaisesRegex(asterism.UsageError, "closed") as raised:
                list(result)
            errors.append(raised.exception)

        store, errors = chain_store(), []
        result = store.query(SILENT)
        reader = threading.Thread(target=read)
        reader.start()
        time.sleep(0.1)
        self.assertEqual(len(store), 1000)
        store.close()
        reader.join()
        self.assertEqual(len(errors), 1)

    def test_each_use_after_close_is_an_error(self):
        store = chain_store()
        result, prepared = store.query("SELECT * {}"), store.prepare("ASK {}")
        with self.assertRaises(asterism.UsageError), store.transaction() as transaction:
            store.close()
        store.close()
        for use in [lambda: store.query("ASK {}"), store.clear, lambda: len(store), lambda: list(result),
                    prepared.query, result.__arrow_c_stream__, transaction.clear, lambda: store.load("", "nt")]:
            self.assertRaisesRegex(asterism.UsageError, "closed", use)


class Process(PackageTest):
    def test_ctrl_c_cancels_and_leaves_the_store_usable(self):
        printed = self.script("""
            import signal, threading
            signal.signal(signal.SIGINT, signal.default_int_handler)
            store = chain_store()
            result = store.query(SILENT)
            for work in [lambda: next(result), lambda: store.explain(SILENT, analyze=True),
                         lambda: store.update(f"INSERT {{ <x:a> <x:n> ?n }} WHERE {{ {SILENT} }}"),
                         lambda: store.query(ENDLESS).serialize("/dev/null", "csv")]:
                try:
                    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
                    work()
                except KeyboardInterrupt:
                    wait_until(is_idle, "the work has ended")
                    print(len(store))
            try:
                next(result)
            except asterism.CancelledError:
                print("cancelled")
            """)
        self.assertEqual(printed.split(), ["1000"] * 4 + ["cancelled"])

    def test_a_fork_cannot_use_what_it_inherits_but_opens_its_own(self):
        printed = self.script("""
            store = chain_store(path="store")
            result, prepared = store.query(ENDLESS), store.prepare("ASK {}")
            next(result)
            wait_until(is_idle, "the query waits for its reader")
            if os.fork() == 0:
                for use in [lambda: len(store), store.clear, lambda: list(result), prepared.query]:
                    try:
                        use()
                    except asterism.UsageError as error:
                        print("fork" in str(error))
                store.close()
                del store, result, prepared
                print(len(list(asterism.Store("store").query(MILLION + "LIMIT 5"))), len(chain_store()), flush=True)
                sys.exit()
            print(os.wait()[1], len(next(result)), len(store))
            """)
        self.assertEqual(printed.split(), ["True"] * 4 + ["5", "1000", "0", "8", "1000"])

    def test_the_interpreter_ends_cleanly_while_queries_run(self):
        self.script("""
            import ctypes, itertools, threading
            store = chain_store()
            leaked = store.query(SILENT)
            ctypes.pythonapi.Py_IncRef(ctypes.py_object(leaked))
            def compile_on():
                for n in itertools.count():
                    list(store.query("SELECT * { <x:1> " + "<x:p>/" * (n % 40) + "<x:p> ?o }"))
            for work in (compile_on, lambda: list(store.query(SILENT))):
                threading.Thread(target=work, daemon=True).start()
            time.sleep(0.2)
            """)

    def test_metis_leaves_python_its_handler_of_sigterm(self):
        printed = self.script("""
            import signal, threading
            received, done = [], threading.Event()
            signal.signal(signal.SIGTERM, lambda *_: received.append(1))
            def pester():
                while not done.wait(0.0005):
                    os.kill(os.getpid(), signal.SIGTERM)
            data = "".join(f"<x:{i}> <x:p> <x:{i * 7919 % 20011}>, <x:{i + 1}> ." for i in range(20000))
            store, thread = asterism.Store(), threading.Thread(target=pester)
            thread.start()
            try:
                store.load(data, "ttl", shards=8)
            finally:
                done.set()
                thread.join()
            print(len(store) > 39000, len(received) > 0)
            """)
        self.assertEqual(printed.split(), ["True", "True"])

    def test_a_signal_whose_handler_returns_does_not_end_a_query(self):
        received = []
        self.addCleanup(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, lambda *_: received.append(1)))
        result = chain_store().query(SILENT, timeout=0.5)
        signal.setitimer(signal.ITIMER_REAL, 0.1)
        self.assertRaises(asterism.LimitError, list, result)
        self.assertEqual(received, [1])


class Types(PackageTest):
    def test_the_stub_has_exactly_what_the_module_has(self):
        def public(thing):
            return {name for name in vars(thing) if not name.startswith("_")}

        stub = type(sys)("stub")
        source = (ROOT / "python/asterism/_native.pyi").read_text()
        exec(compile("from __future__ import annotations\n" + source, "stub", "exec"), vars(stub))
        self.assertEqual(public(stub) - {"annotations", "Any", "Callable", "TypeVar"}, public(asterism._native))
        for name in ("Result", "Prepared", "Session"):
            self.assertEqual(public(getattr(stub, name)), public(getattr(asterism._native, name)))

    def test_the_module_exports_only_its_entry_points(self):
        [module] = (BUILD / "python/asterism").glob("_native*.so")
        symbols = self.program("nm", "--dynamic", "--defined-only", "--just-symbols", module).split()
        self.assertCountEqual(symbols, ["PyInit__native", "gk_sigtrap", "gk_sigthrow"])
