/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the script compiler share. A function that returns text returns a problem. */
#ifndef SCRIPT_COMPILER_H
#define SCRIPT_COMPILER_H

#include "script.h"

#define MOST_CORNERS	7
#define MOST_OPERANDS	(2 * MOST_CORNERS + 1)
#define UNKNOWN		(-1)

/* The panel's settings that a script chooses by their place in its text. */
enum mode { MODE_PEN, MODE_FONT, MODE_OPAQUE, MODES };

struct compiler {
	const struct script_target *target;
	GByteArray *bytes;
	int line;
	bool reads;
	int chosen[MODES];	/* by the lines so far */
	int sent[MODES];	/* what the panel has when it gets here, or UNKNOWN */
	GArray *loops;		/* those that are open, outermost first */
	GArray *labels;
	GHashTable *label_indices;	/* by name, in lower case */
	GArray *gotos;
	GPtrArray *images;
	GArray *image_uses;
};

/* A line's operands, in the order of its verb's usage. Those left out are 0. */
struct operands {
	int count;
	int64_t values[MOST_OPERANDS];
	const char *text;
};

enum { IN_DRAWING = 1, IN_PROGRAM = 2, IN_BOTH = IN_DRAWING | IN_PROGRAM };

/**
 * struct verb - a command of the language
 * @name: its first word; %NULL ends a table
 * @usage: its operands, which are parsed by their names here
 * @places: the kinds of script that may have it
 * @compile: checks the operands against each other, and adds the bytes
 */
struct verb {
	const char *name;
	const char *usage;
	int places;
	char *(*compile)(struct compiler *compiler, const struct operands *operands);
};

#define EMIT(compiler, ...)	script_append((compiler)->bytes, FIELDS(__VA_ARGS__))

/* script_line.c */
char *line_split(const char *line, GPtrArray *words);
char *line_parse(const struct script_target *target, const struct verb *verb, char **words,
		 int count, struct operands *operands);

/* script_verbs.c */
const struct verb *verb_find(const char *name);
void modes_forget(struct compiler *compiler);

/* script_program.c */
extern const struct verb program_verbs[];

void program_start(struct compiler *compiler);
char *program_add_label(struct compiler *compiler, const char *name);
/* Adds the number of the sector that will hold @pixels. */
void program_add_image(struct compiler *compiler, GBytes *pixels);
/* If there is a problem, &compiler.line is its line. */
char *program_finish(struct compiler *compiler);
void program_free(struct compiler *compiler);

#endif
