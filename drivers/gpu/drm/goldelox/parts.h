/* SPDX-License-Identifier: GPL-2.0 */
/* What the core calls in the parts. Each call is behind IS_ENABLED() for its part. */
#ifndef _GOLDELOX_PARTS_H
#define _GOLDELOX_PARTS_H

#include "goldelox.h"

struct seq_file;

#define GOLDELOX_HAS_NATIVE	IS_ENABLED(CONFIG_DRM_GOLDELOX_NATIVE)
#define GOLDELOX_HAS_CARD	IS_ENABLED(CONFIG_DRM_GOLDELOX_CARD)
#define GOLDELOX_HAS_CACHE	IS_ENABLED(CONFIG_DRM_GOLDELOX_CACHE)

/* For any of the three */
int goldelox_card_init(struct goldelox *panel);

int goldelox_native_add_node(struct goldelox *panel);
int goldelox_card_add_nodes(struct goldelox *panel);

int goldelox_reservation_init(struct goldelox *panel);
extern const struct seroled_attribute goldelox_cache_attributes[];
size_t goldelox_reservation_show_stats(struct goldelox *panel, struct seq_file *file);
void goldelox_reservation_update(struct goldelox *panel);
bool goldelox_reservation_has_to_store(struct goldelox *panel);
int goldelox_reservation_store(struct goldelox *panel);
int goldelox_reservation_recall(struct goldelox *panel, const struct goldelox_op *op);

#endif
