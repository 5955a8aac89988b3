/** Writes the report of an analysis in the format that was asked for. */
import type { Report } from '../analysis/report.js';
import { renderJson } from '../report/json.js';
import { emit, emitDocument, isReadElsewhere, type OutputFlags, warn } from './output.js';

export const REPORT_FORMATS = ['table', 'json', 'markdown', 'html'] as const;

export interface ReportFlags extends OutputFlags<(typeof REPORT_FORMATS)[number]> {
  readonly top?: number;
}

export async function emitReport(flags: ReportFlags, report: Report): Promise<void> {
  warn(report.warnings);
  if (flags.format === 'json') return emit(flags, renderJson(report));
  if (flags.format === 'html') {
    const { renderReportPage } = await import('../report/html/report-page.js');
    const { serverSections } = await import('../report/analysis.js');
    return emit(flags, renderReportPage(report, serverSections(report)));
  }
  const { analysisDocument } = await import('../report/analysis.js');
  return emitDocument(flags, analysisDocument(report, { top: flags.top, withWarnings: isReadElsewhere(flags) }));
}
