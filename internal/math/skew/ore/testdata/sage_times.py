"""Times SageMath's skew polynomials for BenchmarkAgainstSage.

Reads one JSON case on each line, and answers each with a line. Start-up, the
ring and the input are not timed. A case runs in a child process, so that one
that is stopped at the cap leaves nothing behind.
"""
import json
import os
import signal
import sys
import time

from sage.all import GF

CAP = 3.0  # CPU seconds for a case


def norm(f):
    return f.reduced_norm()


def factor(f):
    return f.factor()


def count(f):
    return f.count_factorizations()


OPERATIONS = {
    "norm": (norm, lambda n: str([int(c) for c in n.monic().list()]).replace(",", "")),
    "factor": (factor, lambda fs: str(sorted(int(g.degree()) for g, e in fs for _ in range(e))).replace(",", "")),
    "count": (count, str),
}


def make_ring(p, modulus):
    field = GF(p ** (len(modulus) - 1), "T", modulus=GF(p)["T"](modulus))
    ring = field["tau", field.frobenius_endomorphism()]
    for operation, _ in OPERATIONS.values():
        operation(ring.random_element(degree=3, monic=True))
    return ring


def measure(ring, case):
    operation, describe = OPERATIONS[case["Operation"]]
    field = ring.base_ring()
    coefficients = [field(field.polynomial_ring()(c or [])) for c in case["Poly"]]
    times = []  # by the thread clock: the process clock is coarse while a timer runs
    while sum(times) < 0.2:
        f = ring(coefficients)  # an element remembers its results
        signal.setitimer(signal.ITIMER_PROF, CAP)
        start = time.thread_time()
        try:
            result = operation(f)
        except TypeError:  # SageMath 9.5 cannot split some repeated factors
            return {"Seconds": time.thread_time() - start, "Stopped": "SageMath raised an error"}
        times.append(time.thread_time() - start)
        signal.setitimer(signal.ITIMER_PROF, 0)
    return {"Seconds": min(times), "Result": describe(result)}


rings = {}
for line in sys.stdin:
    case = json.loads(line)
    key = (case["P"], tuple(case["Modulus"]))
    if key not in rings:
        rings[key] = make_ring(case["P"], case["Modulus"])
    if os.fork() == 0:
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        print(json.dumps(measure(rings[key], case)), flush=True)
        os._exit(0)
    status = os.wait()[1]
    if os.WIFSIGNALED(status) and os.WTERMSIG(status) == signal.SIGPROF:
        print(json.dumps({"Seconds": CAP, "Stopped": "SageMath reached the cap"}), flush=True)
    elif status != 0:
        sys.exit("SageMath failed on a case")
