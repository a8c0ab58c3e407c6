// SPDX-License-Identifier: GPL-2.0
/* Takes the user's own data out of a recording. */
#include <string.h>

#include "selftest/recording.h"
#include "settings/setting.h"

bool exchange_shows_user(const struct exchange *exchange)
{
	return g_strv_contains(WORDS("", "start", "restart"), exchange->step);
}

/* Hides each byte of a line "SECONDS rx ...". */
static void hide_bytes(char *line)
{
	for (char *at = strchr(strstr(line, " rx") + 1, ' '); at && *at; at++)
		if (*at != ' ')
			*at = '?';
}

char *recording_redact(const char *text, const struct recording *recording,
		       exchange_privacy *privacy)
{
	char **lines = g_strsplit(text, "\n", -1);
	const GPtrArray *exchanges = recording->exchanges;
	enum privacy verdict = PRIVACY_KEEP;
	GString *kept = g_string_new(NULL);
	size_t next = 0;

	for (int i = 0; lines[i]; i++) {
		if (next < exchanges->len && ((struct exchange *)exchanges->pdata[next])->line == i)
			verdict = privacy(exchanges->pdata[next++]);

		/* This note quotes the card. */
		if (!*lines[i] || text_matches("^\\S+ note card-word ", lines[i]))
			continue;
		if (verdict == PRIVACY_DROP && text_matches("^\\d\\S* (tx|rx|timeout)", lines[i]))
			continue;
		if (verdict == PRIVACY_HIDE_REPLY && text_matches("^\\d\\S* rx", lines[i]))
			hide_bytes(lines[i]);
		g_string_append_printf(kept, "%s\n", lines[i]);
	}
	return g_string_free(kept, false);
}
