// Loaded into a server's threads, so that a few commits fill a file of the journal and some are too large for it.
import { JOURNAL_LIMITS } from '#lib/store/pages/journal.js';

Object.assign(JOURNAL_LIMITS, { fileBytes: 40_000, recordBytes: 50_000 });
