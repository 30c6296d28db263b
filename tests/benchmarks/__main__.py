"""Every benchmark, or those named: `python -m tests.benchmarks [camp sync ...]`."""

import subprocess
import sys

NAMES = ("camp", "sync", "office", "pages", "importing", "hard_date", "forecast", "escapement")

if unknown := set(sys.argv[1:]) - set(NAMES):
    sys.exit(f"There is no benchmark {', '.join(unknown)}. Choose from {', '.join(NAMES)}.")
failed = False
for name in sys.argv[1:] or NAMES:
    print(f"\n{name}", flush=True)
    failed |= bool(subprocess.run([sys.executable, "-m", f"tests.benchmarks.{name}"]).returncode)
sys.exit(failed)
