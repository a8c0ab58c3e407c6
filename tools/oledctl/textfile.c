// SPDX-License-Identifier: GPL-2.0
/* The one place that reads users' text files, whichever editor or spreadsheet saved them. */
#include <string.h>
#include <unistd.h>

#include "settings/setting.h"

#define MAX_BYTES	(1024 * 1024)
#define DOS_END_OF_FILE	0x1a

/* Without a byte-order mark, detect UTF-16 and UTF-32 by the first character's zero bytes. */
static const char *wide_encoding(const uint8_t *bytes, size_t len)
{
	if (len >= 4 && !bytes[2] && !bytes[3] && (bytes[0] || bytes[1]))
		return "UTF-32LE";
	if (len >= 4 && !bytes[0] && !bytes[1])
		return "UTF-32BE";
	if (len >= 2 && ((bytes[0] == 0xff && bytes[1] == 0xfe) || !bytes[1]))
		return "UTF-16LE";
	if (len >= 2 && ((bytes[0] == 0xfe && bytes[1] == 0xff) || !bytes[0]))
		return "UTF-16BE";
	return NULL;
}

static char *decode(const char *bytes, size_t len)
{
	const char *encoding = wide_encoding((const uint8_t *)bytes, len);
	size_t written;
	char *text;

	/* Read any code page as Latin-1: they differ only in letters that are never used. */
	if (!encoding)
		encoding = g_utf8_validate(bytes, len, NULL) ? "UTF-8" : "ISO-8859-1";

	text = g_convert(bytes, len, "UTF-8", encoding, NULL, &written, NULL);
	if (text && strlen(text) != written)
		g_clear_pointer(&text, g_free);
	return text;
}

static char *tidy(const char *text)
{
	GString *tidied = g_string_new(NULL);

	for (; *text; text = g_utf8_next_char(text)) {
		gunichar character = g_utf8_get_char(text);

		if (character == '\r' && text[1] == '\n')
			continue;
		if (character == '\r')
			character = '\n';
		else if (g_unichar_type(character) == G_UNICODE_SPACE_SEPARATOR)
			character = ' ';
		/* Drop byte-order marks and other invisible characters of pasted text. */
		if (g_unichar_type(character) != G_UNICODE_FORMAT && character != DOS_END_OF_FILE)
			g_string_append_unichar(tidied, character);
	}
	return g_string_free(tidied, false);
}

char *textfile_decode(const char *bytes, size_t len)
{
	g_autofree char *text = decode(bytes, len);

	return text ? tidy(text) : NULL;
}

char *textfile_read(const char *path)
{
	g_autofree char *bytes = g_malloc(MAX_BYTES + 1);
	int fd = file_open(path);
	size_t len = 0;
	ssize_t got;
	char *text;

	while ((got = read(fd, bytes + len, MAX_BYTES + 1 - len)) > 0)
		len += got;
	if (got < 0)
		fail_errno("%s", file_title(path));
	close(fd);

	if (len > MAX_BYTES)
		fail("%s: larger than the limit of 1 MiB for text", file_title(path));
	text = textfile_decode(bytes, len);
	if (!text)
		fail("%s: not a text file; save it as plain text or CSV, in UTF-8",
		     file_title(path));
	return text;
}

char *textfile_strip(char *line)
{
	char *slashes = strstr(line, "//");

	if (slashes)
		*slashes = '\0';
	line[strcspn(line, "#")] = '\0';
	g_strstrip(line);

	/* A spreadsheet quotes a comment that has a comma in it. */
	if (!strcmp(line, "\""))
		*line = '\0';
	/* A leading ; starts a comment, unless a digit or another ; makes the line a CSV row. */
	if (*line == ';' && !strchr(line + 1, ';') && !g_ascii_isdigit(line[1]))
		*line = '\0';
	return line;
}

bool textfile_is_markup(const char *line)
{
	line += strspn(line, "\" ");
	return g_str_has_prefix(line, "```") ? !line[strspn(line, "` abcdefghijklmnopqrstuvwxyz")] :
	       !g_ascii_strncasecmp(line, "sep=", 4) && !line[4 + strspn(line + 4, "\",;|\t ")];
}

char textfile_separator(const char *line, const char *separators)
{
	for (; *separators; separators++) {
		bool quoted = false;

		for (const char *at = line; *at; at++) {
			quoted ^= *at == '"';
			if (!quoted && *at == *separators)
				return *at;
		}
	}
	return ' ';
}

char **textfile_split(const char *line, const char *separators)
{
	char separator = textfile_separator(line, separators);
	GString *cell = g_string_new(NULL);
	GPtrArray *cells = g_ptr_array_new();
	bool quoted = false;

	do {
		if (*line == '"') {
			quoted = !quoted;
		} else if (*line && (quoted || *line != separator)) {
			g_string_append_c(cell, *line);
		} else {
			if (separator != ' ' || cell->len)
				g_ptr_array_add(cells, g_strstrip(g_strdup(cell->str)));
			g_string_truncate(cell, 0);
		}
	} while (*line++);

	g_string_free(cell, true);
	g_ptr_array_add(cells, NULL);
	return (char **)g_ptr_array_free(cells, false);
}

char *list_choices(const char *const *words)
{
	GString *list = g_string_new(*words);

	while (*words && *++words)
		g_string_append_printf(list, "%s%s", words[1] ? ", " : " or ", *words);
	return g_string_free(list, false);
}
