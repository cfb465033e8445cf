"""What every peer script shares: JSON in, JSON out, and a timer like the one in measure.js."""

import json
import statistics
import sys
import time


def time_of(job, seconds=0.4, runs=3):
    """Returns the median seconds that one call of job takes, and what the last call returned."""
    samples = []
    while len(samples) < runs or sum(samples) < seconds:
        start = time.perf_counter()
        result = job()
        samples.append(time.perf_counter() - start)
    return statistics.median(samples), result


def serve(measure):
    """Calls measure with the JSON on standard input, and prints its answer as JSON."""
    json.dump(measure(json.load(sys.stdin)), sys.stdout)
