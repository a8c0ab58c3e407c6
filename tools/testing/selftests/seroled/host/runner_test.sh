#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The runner counts as failed whatever is not a plain pass.
. "${0%/*}/../lib/test.sh"

# verdicts STATUS LINE...
verdicts() {
	PYTHONPATH=$SEROLED_TOP python3 -B -c '
import sys
from tools.vm import ktap
print(*(result.passed for result in ktap.parse("p", sys.argv[2:], int(sys.argv[1]))))' "$@"
}

is_trouble() {
	PYTHONPATH=$SEROLED_TOP python3 -B -c '
import sys
from tools.vm import guest
print(bool(guest.KERNEL_TROUBLE.search(sys.argv[1])))' "$1"
}

test_passes_and_failures_are_told_apart() {
	expect 'True False' verdicts 1 1..2 'ok 1 a' 'not ok 2 b'
}

test_skip_is_a_failure() {
	expect False verdicts 0 1..1 'ok 1 a # SKIP'
}

test_program_that_stops_early_or_runs_nothing_fails() {
	expect 'True False' verdicts 0 1..2 'ok 1 a'
	expect 'True False' verdicts 139 1..1 'ok 1 a'
	expect False verdicts 0 1..0
}

test_kernel_warning_is_noticed() {
	expect True is_trouble '[ 1.0] WARNING: CPU: 0 PID: 1 at kernel/workqueue.c:1'
	expect False is_trouble '[ 1.0] reboot: Power down'
}

run_tests "$@"
