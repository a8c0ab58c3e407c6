# SPDX-License-Identifier: GPL-2.0
"""Boot stock Debian kernels in QEMU, wired to emulated devices."""
