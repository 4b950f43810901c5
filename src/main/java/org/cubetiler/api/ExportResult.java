package org.cubetiler.api;

import java.util.List;

/**
 * What an export has changed, by paths within its output, as a cache in front of it must be told.
 *
 * @param allListed false if over 100,000 files changed, and then the lists are empty
 */
public record ExportResult(List<String> written, List<String> removed, boolean allListed) {}
