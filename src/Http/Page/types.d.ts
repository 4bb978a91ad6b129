// What the routes return, as far as the page reads it. Only the type check uses this file.

type JobState = "queued" | "running" | "succeeded" | "failed" | "cancelled";

interface JobStatus {
  id: string;
  state: JobState;
  hasEnded: boolean;
  progress: number;
  command: string;
  submitted: string;
  files: string[];
  notices: string[];
  dataName?: string;
  activity?: string;
  secondsRemaining?: number;
  queuePosition?: number;
  error?: string;
  errorKind?: string;
}

interface ScheduleRun {
  jobId: string;
  due: string;
  state: JobState;
  error?: string;
  changes?: { summary: string };
}

interface Schedule {
  name: string;
  cron: string;
  timeZone: string;
  runs: ScheduleRun[];
  next?: string;
  keepRuns?: number;
  warning?: string;
}

interface Silo {
  address: string;
  version?: string;
  threads?: number;
  busyCores?: number;
  jobs?: number;
  memoryBytes?: number;
}

interface Column {
  name: string;
  term: string;
  description: string;
  isPredictor: boolean;
  isBinary: boolean;
}

interface Table {
  rows: number;
  columns: Column[];
  formula: string;
  notes: string[];
}

interface Schema {
  type?: string;
  items?: Schema;
  properties?: Record<string, Schema>;
  "x-flag"?: string;
  "x-splits"?: boolean;
}

interface Server {
  jobSchema: Schema;
  maxUploadBytes?: number;
}

interface JobFile {
  [key: string]: unknown;
}
