export { evaluationReport, type ReportOptions } from './evaluation-report.js';
export { explanationReport } from './explanation-report.js';
