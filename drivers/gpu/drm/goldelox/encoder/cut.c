// SPDX-License-Identifier: GPL-2.0
/* Finds good places to cut a box in two, so that less is sent or cheaper commands fit. */
#include "internal.h"

enum goldelox_cut_kind {
	CUT_CLEAN,	/* passes between the shapes, and so keeps characters whole */
	CUT_ROWS,	/* leaves the least area, between two rows */
	CUT_COLUMNS,	/* the same between two columns */
	CUT_GRID,	/* leaves a whole number of glyphs along the longer side */
};

struct goldelox_choice {
	struct goldelox_cut cut;
	u32 score;
};

static void goldelox_consider(struct goldelox_choice *choice, struct goldelox_cut cut, u32 score)
{
	if (score < choice->score)
		*choice = (struct goldelox_choice){ cut, score };
}

/* Scores each cut between the cutter's @count lines, which are rows or columns. */
static void goldelox_score_cuts(struct goldelox_cutter *cutter, int count, bool longer,
				struct goldelox_choice *tightest, struct goldelox_choice *choices)
{
	int grid = DIV_ROUND_UP(count, 2 * GOLDELOX_GLYPH_PX) * GOLDELOX_GLYPH_PX;
	struct goldelox_cut cut = { { GOLDELOX_NO_BOX } };

	cutter->after[count] = GOLDELOX_NO_BOX;
	for (int i = count - 1; i > 0; i--)
		cutter->after[i] = goldelox_box_join(cutter->after[i + 1], cutter->line[i]);

	for (int i = 1; i < count; i++) {
		u32 score;

		cut.part[0] = goldelox_box_join(cut.part[0], cutter->line[i - 1]);
		cut.part[1] = cutter->after[i];

		/* Break ties towards the middle of the longer side, for a shallow search. */
		score = (goldelox_area(cut.part[0]) + goldelox_area(cut.part[1])) << 9;
		score += abs(2 * i - count) + (longer ? 0 : 256);

		goldelox_consider(tightest, cut, score);
		if (!cutter->joined[i])
			goldelox_consider(&choices[CUT_CLEAN], cut, score);
		if (longer && i == grid)
			goldelox_consider(&choices[CUT_GRID], cut, score);
	}
}

/* The pixels of a word that have a set pixel on their left. */
static unsigned long goldelox_after_set(const unsigned long *row, int word)
{
	return row[word] << 1 | (word ? row[word - 1] >> (BITS_PER_LONG - 1) : 0);
}

static void goldelox_profile_rows(struct goldelox_cutter *cutter, const struct goldelox_mask *mask,
				  struct goldelox_box box)
{
	DECLARE_BITMAP(span, GOLDELOX_WIDTH) = { };

	bitmap_set(span, box.x1, goldelox_width(box));
	for (unsigned int i = 0; i < goldelox_height(box); i++) {
		unsigned long *row = cutter->in_box.row[i], touching = 0;

		bitmap_and(row, mask->row[box.y1 + i], span, GOLDELOX_WIDTH);
		for (int w = BIT_WORD(box.x1); i && w <= BIT_WORD(box.x2 - 1); w++) {
			const unsigned long *above = cutter->in_box.row[i - 1];

			touching |= (row[w] & (above[w] | goldelox_after_set(above, w))) |
				    (above[w] & goldelox_after_set(row, w));
		}
		cutter->joined[i] = touching;
		cutter->line[i] = goldelox_row_box(row, box.x1, box.x2, box.y1 + i);
	}
}

/* Call after goldelox_profile_rows(), whose rows this reads a word of columns at a time. */
static void goldelox_profile_columns(struct goldelox_cutter *cutter, struct goldelox_box box)
{
	int height = goldelox_height(box);

	for (unsigned int i = 0; i < goldelox_width(box); i++)
		cutter->line[i] = GOLDELOX_NO_BOX;

	for (int w = BIT_WORD(box.x1); w <= BIT_WORD(box.x2 - 1); w++) {
		unsigned long seen = 0, touching = 0, last = 0, last_left = 0, new;
		int first = w * BITS_PER_LONG, past = min_t(int, first + BITS_PER_LONG, box.x2);

		for (int i = 0; i < height; i++) {
			unsigned long word = cutter->in_box.row[i][w];
			unsigned long left = goldelox_after_set(cutter->in_box.row[i], w);

			touching |= (word & (left | last_left)) | (last & left);
			last = word;
			last_left = left;
			for (new = word & ~seen, seen |= word; new; new &= new - 1) {
				int x = first + __ffs(new);

				cutter->line[x - box.x1] =
					(struct goldelox_box){ x, box.y1 + i, x + 1 };
			}
		}
		for (int i = height - 1; seen; i--) {
			new = cutter->in_box.row[i][w] & seen;
			for (seen &= ~new; new; new &= new - 1)
				cutter->line[first + __ffs(new) - box.x1].y2 = box.y1 + i + 1;
		}
		for (int x = max_t(int, first, box.x1); x < past; x++)
			cutter->joined[x - box.x1] = touching & BIT_MASK(x);
	}
}

/* @box must be a bounding box of the mask's pixels, as each part will be. The best cut is first. */
unsigned int goldelox_find_cuts(struct goldelox_cutter *cutter, const struct goldelox_mask *mask,
				struct goldelox_box box, struct goldelox_cut cuts[GOLDELOX_CUTS])
{
	bool wide = goldelox_width(box) > goldelox_height(box);
	struct goldelox_choice choices[GOLDELOX_CUTS];
	unsigned int count = 0, i;

	for (i = 0; i < GOLDELOX_CUTS; i++)
		choices[i].score = U32_MAX;

	goldelox_profile_rows(cutter, mask, box);
	goldelox_score_cuts(cutter, goldelox_height(box), !wide, &choices[CUT_ROWS], choices);
	goldelox_profile_columns(cutter, box);
	goldelox_score_cuts(cutter, goldelox_width(box), wide, &choices[CUT_COLUMNS], choices);

	if (choices[CUT_COLUMNS].score < choices[CUT_ROWS].score)
		swap(choices[CUT_ROWS], choices[CUT_COLUMNS]);

	for (int kind = 0; kind < GOLDELOX_CUTS; kind++) {
		if (choices[kind].score == U32_MAX)
			continue;
		for (i = 0; i < count && memcmp(&cuts[i], &choices[kind].cut, sizeof(*cuts)); i++)
			;
		if (i == count)
			cuts[count++] = choices[kind].cut;
	}
	return count;
}
