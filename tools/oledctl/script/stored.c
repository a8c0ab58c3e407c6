// SPDX-License-Identifier: GPL-2.0
/*
 * The formats on the card. Numbers are big-endian, and each part starts a sector.
 *
 *   SGC still      pixels
 *   SGC animation  a jump to the program, and the index | each frame | a program that loops them
 *   SPE still      the vendor's image: width (2 bytes), height (2), 16, 0, pixels
 *   SPE animation  the vendor's video: width, height, 16, delay, frames (2), pixels | the index
 *   unfinished     the exit command, four zeroes, and an index of zeroes
 *
 * The index has the magic, width (1), height (1), frames (2) and a count of runs (2). A run is a
 * number of frames (2) and the milliseconds that each of them stays (3).
 */
#include <string.h>

#include "script/compiler.h"
#include "script/spe.h"

/* The last byte is the format's version. */
#define MAGIC			"seroled\x01"
#define MAGIC_BYTES		8
#define INDEX_BYTES		(MAGIC_BYTES + 6)
#define RUN_BYTES		5
#define LONGEST_DELAY_MS	0xffffff
#define JUMP_BYTES		5
#define VIDEO_HEADER_BYTES	8
#define PIXEL_BITS		16
/* Owners report this for drawing from the card. */
#define PIXEL_US		5

static long sectors_for(int64_t len)
{
	return (len + SECTOR_BYTES - 1) / SECTOR_BYTES;
}

static long frame_sector(const struct stored *image, int frame)
{
	return image->frames_sector + frame * sectors_for(image->width * image->height * 2);
}

static int delay_of(const struct stored *image, int frame)
{
	return CLAMP(g_array_index(image->delays_ms, int, frame), 1, LONGEST_DELAY_MS);
}

static void fill_sector(GByteArray *bytes)
{
	while (bytes->len % SECTOR_BYTES)
		script_append(bytes, FIELDS(0));
}

static void add_pixels(GByteArray *bytes, GBytes *pixels)
{
	g_byte_array_append(bytes, g_bytes_get_data(pixels, NULL), g_bytes_get_size(pixels));
}

static void add_index(GByteArray *bytes, const struct stored *image)
{
	GByteArray *runs = g_byte_array_new();
	int frames = image->delays_ms->len;

	for (int first = 0, end = 0; first < frames; first = end) {
		int delay_ms = delay_of(image, first);

		while (end < frames && delay_of(image, end) == delay_ms)
			end++;
		script_append(runs, FIELDS(BYTES_16(end - first), BYTES_24(delay_ms)));
	}
	g_byte_array_append(bytes, (const uint8_t *)MAGIC, MAGIC_BYTES);
	script_append(bytes, FIELDS(image->width, image->height, BYTES_16(frames),
				    BYTES_16(runs->len / RUN_BYTES)));
	g_byte_array_append(bytes, runs->data, runs->len);
	g_byte_array_unref(runs);
}

/* Past 4 GiB there can be no program, and the exit command stays in place of the jump. */
static void add_program(GByteArray *bytes, struct script_target target, const struct stored *image)
{
	int drawing_ms = image->width * image->height * PIXEL_US / 1000;
	GString *text = g_string_new("repeat\n");
	GByteArray *jump = g_byte_array_new();
	struct script script;
	char *problem;

	for (size_t i = 0; i < image->delays_ms->len; i++)
		g_string_append_printf(text, "card-image %ld %d %d %d %d\ndelay %d\n",
				       frame_sector(image, i), image->x, image->y, image->width,
				       image->height, MAX(delay_of(image, i) - drawing_ms, 0));
	g_string_append(text, "end\n");

	target.program = true;
	target.sector = image->sector + bytes->len / SECTOR_BYTES;
	problem = script_compile(text->str, &target, &script);
	if (!problem) {
		g_byte_array_append(bytes, script.bytes->data, script.bytes->len);
		script_append(jump, FIELDS(SGC_JUMP,
					   BYTES_32((int64_t)target.sector * SECTOR_BYTES)));
		memcpy(bytes->data, jump->data, jump->len);
	}
	g_free(problem);
	script_free(&script);
	g_byte_array_unref(jump);
	g_string_free(text, true);
}

static void pack_sgc_animation(GByteArray *bytes, const struct script_target *target,
			       struct stored image, const GPtrArray *frames)
{
	script_append(bytes, FIELDS(SGC_EXIT_PROGRAM, BYTES_32(0)));
	add_index(bytes, &image);
	fill_sector(bytes);
	image.frames_sector = image.sector + bytes->len / SECTOR_BYTES;
	for (size_t i = 0; i < frames->len; i++) {
		add_pixels(bytes, frames->pdata[i]);
		fill_sector(bytes);
	}
	add_program(bytes, *target, &image);
}

static void pack_spe_animation(GByteArray *bytes, const struct stored *image,
			       const GPtrArray *frames)
{
	script_append(bytes, FIELDS(BYTES_16(image->width), BYTES_16(image->height), PIXEL_BITS,
				    MIN(delay_of(image, 0), UINT8_MAX), BYTES_16(frames->len)));
	for (size_t i = 0; i < frames->len; i++)
		add_pixels(bytes, frames->pdata[i]);
	fill_sector(bytes);
	add_index(bytes, image);
}

GByteArray *stored_pack(const struct script_target *target, const struct stored *image,
			const GPtrArray *frames)
{
	GByteArray *bytes = g_byte_array_new();

	if (image->delays_ms && target->spe) {
		pack_spe_animation(bytes, image, frames);
	} else if (image->delays_ms) {
		pack_sgc_animation(bytes, target, *image, frames);
	} else {
		if (target->spe)
			script_append(bytes, FIELDS(BYTES_16(image->width), BYTES_16(image->height),
						    PIXEL_BITS, 0));
		add_pixels(bytes, frames->pdata[0]);
	}
	return bytes;
}

void stored_make_unfinished(uint8_t *sector)
{
	memset(sector, 0, SECTOR_BYTES);
	*sector = SGC_EXIT_PROGRAM;
	memcpy(sector + JUMP_BYTES, MAGIC, MAGIC_BYTES);
}

bool stored_is_unfinished(const uint8_t *start)
{
	uint8_t unfinished[SECTOR_BYTES];

	stored_make_unfinished(unfinished);
	return !memcmp(start, unfinished, JUMP_BYTES + INDEX_BYTES);
}

static int word_at(const uint8_t *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

static void add_delays(struct stored *image, int frames, int delay_ms)
{
	image->delays_ms = image->delays_ms ?: g_array_new(false, false, sizeof(int));
	while (frames--)
		g_array_append_val(image->delays_ms, delay_ms);
}

/*
 * Sets the size and the delays from the index at @offset in @sector, if there is one. Returns
 * false if it is damaged.
 */
static bool read_index(struct stored *found, long sector, size_t offset, stored_reader *reader,
		       void *context)
{
	g_autofree uint8_t *whole = NULL;
	uint8_t start[JUMP_BYTES + INDEX_BYTES];
	const uint8_t *numbers = start + offset + MAGIC_BYTES;
	size_t len;
	int left;

	reader(context, sector, start, offset + INDEX_BYTES);
	/* A still of a pixel or two may have replaced only the jump. */
	if (memcmp(start + offset, MAGIC, MAGIC_BYTES) ||
	    (offset && *start != SGC_JUMP && *start != SGC_EXIT_PROGRAM))
		return true;
	found->width = numbers[0];
	found->height = numbers[1];
	left = word_at(numbers + 2);
	if (!found->width || !found->height || !left || word_at(numbers + 4) > left)
		return false;

	len = offset + INDEX_BYTES + word_at(numbers + 4) * RUN_BYTES;
	whole = g_malloc(len);
	reader(context, sector, whole, len);
	for (size_t at = offset + INDEX_BYTES; at < len; at += RUN_BYTES) {
		const uint8_t *run = whole + at;

		left -= word_at(run);
		if (left < 0)
			return false;
		add_delays(found, word_at(run), run[2] << 16 | word_at(run + 3));
	}
	found->frames_sector = sector + sectors_for(len);
	return !left;
}

/* A video from the vendor's tools has no index, and one delay for all its frames. */
static bool find_spe(struct stored *found, stored_reader *reader, void *context)
{
	uint8_t header[VIDEO_HEADER_BYTES];
	struct stored index = { };
	int frames, bits;
	int64_t len;

	reader(context, found->sector, header, sizeof(header));
	found->width = word_at(header);
	found->height = word_at(header + 2);
	bits = header[4];
	frames = word_at(header + 6);
	if (!found->width || !found->height || MAX(found->width, found->height) > UINT8_MAX ||
	    (bits != 8 && bits != PIXEL_BITS) || (header[5] && !frames))
		return false;
	if (!header[5])
		return true;

	len = VIDEO_HEADER_BYTES + (int64_t)frames * found->width * found->height * bits / 8;
	if (read_index(&index, found->sector + sectors_for(len), 0, reader, context) &&
	    index.delays_ms && (int)index.delays_ms->len == frames)
		found->delays_ms = g_steal_pointer(&index.delays_ms);
	else
		add_delays(found, frames, header[5]);
	g_clear_pointer(&index.delays_ms, g_array_unref);
	return true;
}

static char *explain_no_image(const struct script_target *target, long sector,
			      stored_reader *reader, void *context)
{
	uint8_t start[JUMP_BYTES + INDEX_BYTES];

	reader(context, sector, start, sizeof(start));
	if (stored_is_unfinished(start))
		return g_strdup_printf(STORED_UNFINISHED, sector);
	if (target->spe)
		return g_strdup_printf("no image starts at sector %ld; see 'oledctl card put'",
				       sector);
	return g_strdup_printf("the animation at sector %ld is damaged", sector);
}

char *stored_find(const struct script_target *target, struct stored *image, stored_reader *reader,
		  void *context)
{
	int width = image->width, height = image->height;

	image->width = width ?: target->width;
	image->height = height ?: target->height;
	if (target->spe ? !find_spe(image, reader, context) :
			  !read_index(image, image->sector, JUMP_BYTES, reader, context))
		return explain_no_image(target, image->sector, reader, context);
	if (width && (width != image->width || height != image->height))
		return g_strdup_printf("the image at sector %ld is %dx%d, not %dx%d", image->sector,
				       image->width, image->height, width, height);
	return check_fit(target, image->x, image->y, image->width, image->height);
}

void stored_show(const struct script_target *target, const struct stored *image, int frame,
		 GByteArray *bytes)
{
	if (!target->spe) {
		script_append(bytes, FIELDS('@', 'I', image->x, image->y, image->width,
					    image->height, PIXEL_BITS,
					    BYTES_24(image->delays_ms ? frame_sector(image, frame) :
									image->sector)));
		return;
	}
	spe_seek(bytes, image->sector);
	if (image->delays_ms)
		spe_append(bytes, FIELDS(SPE_CARD_FRAME, image->x, image->y, frame));
	else
		spe_append(bytes, FIELDS(SPE_CARD_IMAGE, image->x, image->y));
}
