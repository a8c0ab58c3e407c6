# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For test scripts. Each defines functions named test_*, and ends with: run_tests "$@"
# A case runs in a subshell, and fails at its first command that fails.

# shellcheck source=/dev/null
. "${BASH_SOURCE[0]%/*}/ktap_helpers.sh"

# wait_for COMMAND...: repeats it until it succeeds
wait_for() {
	local deadline=$((SECONDS + 90))
	until "$@"; do
		((SECONDS < deadline)) || { echo "gave up waiting for: $*"; return 1; }
		sleep 0.1
	done
}

# prints TEXT COMMAND...: whether the command prints just that; for wait_for
prints() {
	[[ $("${@:2}") == "$1" ]]
}

# expect TEXT COMMAND...: the same, but it says what came instead
expect() {
	local found
	found=$("${@:2}")
	[[ $found == "$1" ]] || { echo "'${*:2}' gave '$found', not '$1'"; return 1; }
}

# fails_with TEXT COMMAND...: the command fails, and its message holds the text
fails_with() {
	local message
	if message=$("${@:2}" 2>&1); then
		echo "'${*:2}' did not fail"
		return 1
	fi
	[[ $message == *"$1"* ]] || { echo "'${*:2}' said '$message', not '$1'"; return 1; }
}

# Takes "-t NAME" to run one case, as the C harness does.
run_tests() {
	local name names
	mapfile -t names < <(compgen -A function test_ | grep -x "test_${2:-.*}")
	ktap_print_header
	ktap_set_plan "${#names[@]}"
	for name in "${names[@]}"; do
		(
			set -eE
			trap 'echo "failed at line $LINENO: $BASH_COMMAND"' ERR
			"$name"
		) 2>&1 | sed 's/^/# /'
		ktap_test_result "${name#test_}" test "${PIPESTATUS[0]}" -eq 0
	done
	ktap_finished
}
