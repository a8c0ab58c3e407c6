#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The runner finds its kernels, and counts as failed whatever is not a plain pass.
. "${0%/*}/../lib/test.sh"

# in_python CODE ARGUMENT...
in_python() {
	PYTHONPATH=$SEROLED_TOP python3 -B -c "$@"
}

# verdicts STATUS LINE...
verdicts() {
	in_python '
import sys
from tools.vm import ktap
print(*(result.passed for result in ktap.parse("p", sys.argv[2:], int(sys.argv[1]))))' "$@"
}

is_trouble() {
	in_python '
import sys
from tools.vm import guest
print(bool(guest.KERNEL_TROUBLE.search(sys.argv[1])))' "$1"
}

# problems_of CONSOLE_LOG
problems_of() {
	in_python '
import pathlib, sys, types
from tools.vm.guest import Guest
guest = Guest(None, types.SimpleNamespace(tolerates=[], provokes=[]), pathlib.Path("guest"))
guest.console = pathlib.Path(sys.argv[1])
print(*guest._kernel_problems(), sep="\n")' "$1"
}

# chosen_image KERNEL PACKAGE[:DEPENDENCY]...
chosen_image() {
	in_python '
import sys
from tools.vm.kernel import KERNELS
needs = dict(f"linux-{word}".partition(":")[::2] for word in sys.argv[2:])
class Archive:
    def names(self, prefix):
        return set(needs)
    def dependencies(self, packages, pattern):
        return ["linux-" + needs[name] for name in packages if needs[name]]
print(KERNELS[sys.argv[1]].packages(Archive())[0])' "$@"
}

test_kernel_is_found_while_debian_is_updating_it() {
	expect linux-image-6.12.122+deb12-arm64-unsigned chosen_image 6.12-arm64 \
		image-6.12.121+deb12-arm64 image-6.12.122+deb12-arm64-unsigned \
		headers-6.12.122+deb12-arm64 {image,headers}-6.12.123+deb12-rt-arm64
	expect linux-image-6.1.0-10-amd64 chosen_image 6.1-amd64 \
		{image,headers}-{6.1.0-9,6.1.0-10,6.12.1+deb12}-amd64 headers-6.1.0-11-amd64
	expect linux-image-7.2.9+deb13-arm64 chosen_image newest-arm64 \
		{image,headers}-7.2.9+deb13-arm64 headers-7.3.4+deb13-arm64 \
		image-7.3.4+deb13-arm64:binary-7.3.4+deb13-arm64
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

test_sleeping_task_of_a_hung_guest_is_in_its_report() {
	local sleeper
	sleep 600 &
	sleeper=$!
	wait_for grep -q '(sleep) S' "/proc/$sleeper/stat"
	sh "$SEROLED_TOP/tools/vm/list-tasks.sh" 0 >console
	kill "$sleeper"
	problems_of console >report
	grep -q "^task list: $sleeper (sleep) S" report

	echo '[ 1.0] reboot: Power down' >>console
	expect '' problems_of console
}

# script CODE: runs the cases in it
script() { timeout 60 bash -c ". '${0%/*}/../lib/test.sh'; $1; run_tests"; }

test_failed_case_does_not_wait_for_its_background_process() {
	script 'test_a() { sleep 600 & echo $! >pid; false; }; test_b() { :; }' >out || (($? == 1))
	expect $'not ok 1 a\nok 2 b' grep 'ok [0-9]' out
	wait_for fails_with '' grep -s '(sleep) S' "/proc/$(<pid)/stat"
}

test_hung_shell_case_fails_with_its_name_and_the_tasks() {
	script 'limits[a]=2; test_a() { tail -f /dev/null; }; test_b() { :; }' >out || (($? == 1))
	expect $'not ok 1 a\nok 2 b' grep 'ok [0-9]' out
	grep -q '^# timed out after 2 s' out
	grep -q '^# task list: [0-9]* (tail) S' out
}

test_hung_c_case_fails_with_its_name_and_the_tasks() {
	local source
	source=$(cd "$SEROLED_TOP" && python3 -B -m tools.vm source)
	cat >hung.c <<-'END'
		#include "harness.h"
		FIXTURE(f) { };
		FIXTURE_SETUP(f) { }
		FIXTURE_TEARDOWN(f) { }
		TEST_F_TIMEOUT(f, a, 2) { pause(); }
		TEST_F(f, b) { }
		TEST_HARNESS_MAIN
	END
	cc -D_GNU_SOURCE -I"$SEROLED_TOP/tools/testing/selftests/seroled/lib" \
		-I"$source/tools/testing/selftests" -o hung hung.c
	timeout 60 ./hung >out 2>&1 || (($? == 1))
	expect $'not ok 1 f.a\nok 2 f.b' grep 'ok [0-9]' out
	grep -q '^task list: [0-9]* (hung) S' out
}

test_case_that_stops_its_guest_is_named() {
	expect 'p/a p/b' in_python '
from tools.vm import ktap
print(*(result.name for result in ktap.parse("p", ["1..2", "ok 1 a", "#  RUN   b ..."], None)))'
}

test_board_that_needs_a_reset_line_is_not_given_to_a_pc() {
	expect 'arm64' in_python '
from tools.vm import board, host, kernel, suite
one, = (one for one in board.load_all(host.SELFTESTS) if one.name == "selftest")
print(*{each.arch.name for each in kernel.KERNELS.values() if suite._fits(one, each)})'
}

# programs_left_out [BOARD KEY VALUE]: after that change to a board
programs_left_out() {
	in_python '
import ast, sys
from tools.vm import board, host, kernel, suite
run = set()
for one in board.load_all(host.SELFTESTS):
    if [one.name] == sys.argv[1:2]:
        setattr(one, sys.argv[2], ast.literal_eval(sys.argv[3]))
    if suite._kernels_for(one, list(kernel.KERNELS.values()) if one.slow else None, False):
        run |= {(one.directory / program.split()[0]).resolve() for program in one.programs}
for path in host.SELFTESTS.glob("*/*_test.*"):
    if path.parent.name != "host" and not {path, path.with_suffix("")} & run:
        print(path.relative_to(host.SELFTESTS))' "$@"
}

# Moving a board into a shared guest, or off the usual run, must not lose a program.
test_every_program_is_in_the_usual_run_or_on_a_slow_board() {
	expect '' programs_left_out
	expect toolkits/large_test.sh programs_left_out toolkits slow False
	expect toolkits/large_test.sh programs_left_out toolkits series '["no such series"]'
}

test_guest_keeps_its_memory_barriers() {
	local machine qemu
	read -ra machine < <(in_python '
from tools.vm import arch, virt
arm64 = arch.ARCHES["arm64"]
print(*arm64.qemu, *arm64.accelerator, *virt.MACHINE)')
	# dmb ish, and a branch to itself
	printf '\xbf\x3b\x03\xd5\x00\x00\x00\x14' >firmware
	"${machine[@]}" -bios firmware -d op -D translated >/dev/null 2>&1 &
	qemu=$!
	wait_for grep -qs exit_tb translated
	kill "$qemu"
	grep -q '^ mb ' translated
}

run_tests "$@"
