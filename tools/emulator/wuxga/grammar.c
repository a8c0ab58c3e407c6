// SPDX-License-Identifier: GPL-2.0
/* Any sequence of bytes that the revision's document does not give is a violation. */
#include "wuxga.h"

/*
 * In a pattern, a digit is that index, o either OLED's letter, % a register and
 * ? any byte. A dot is an M in revision b, and nothing in a.
 */
static const char *const patterns[] = {
	"DMoH%r", "DMoH%J?W.",
	"FMH0NH1NH2NH3NH4NH5NH6NH7NH8N.",
	"FMH0dH1dH2dH3dH4dH5dH6dH7dH8d.",
	"FMH0K??H1K??H2K??H3K??H4K??H5K??H6K??H7K??H8K??L.",
	"FMH0A??H1A??H2A??H3A??H4A??H5A??H6A??H7A??H8A??L.",
	"on??", "OgA?", "OgC?", "!R", "!S", "!W",
};

enum match { MISMATCH, PARTIAL, WHOLE };

static bool fits(char symbol, uint8_t byte)
{
	switch (symbol) {
	case '0' ... '8':
		return byte == symbol - '0';
	case 'o':
		return byte == 'D' || byte == 'O';
	case '%':
		return byte < REGISTERS;
	case '?':
		return true;
	case '.':
		return byte == 'M';
	default:
		return byte == symbol;
	}
}

static enum match match(const struct board *board)
{
	enum match best = MISMATCH;

	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++) {
		const char *pattern = patterns[i];
		size_t at = 0;

		while (at < board->command_len && pattern[at] &&
		       fits(pattern[at], board->command[at]))
			at++;
		if (at < board->command_len)
			continue;
		if (!pattern[at] || (pattern[at] == '.' && board->revision == REVISION_A))
			return WHOLE;
		best = PARTIAL;
	}
	return best;
}

/* A host whose reply was damaged may leave a table's read between two coefficients. */
static bool between_coefficients(const struct board *board)
{
	size_t len = board->command_len;

	return len > 2 && len % 3 == 2 && board->command[0] == 'F' &&
	       (board->command[4] == 'N' || board->command[4] == 'd');
}

void wuxga_check(struct emu *emu, uint8_t byte)
{
	struct board *board = emu->state;

	if (between_coefficients(board)) {
		if (board->revision == REVISION_B && byte == 'M') {
			board->command_len = 0;
			return;
		}
		if (board->revision == REVISION_A && byte != 'H')
			board->command_len = 0;
	}

	board->command[board->command_len++] = byte;
	switch (match(board)) {
	case MISMATCH:
		emu_violation(emu, "revision %c has no command with %02x as byte %zu",
			      board->revision == REVISION_A ? 'a' : 'b', byte, board->command_len);
		board->command_len = 0;
		break;
	case WHOLE:
		board->command_len = 0;
		break;
	case PARTIAL:
		break;
	}
}
