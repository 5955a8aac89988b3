/** The server settings that bear on memory, under one name each, whatever a release calls them. */
export interface Settings {
  readonly hashMaxEntries: number;
  readonly hashMaxValue: number;
  readonly setMaxIntsetEntries: number;
  readonly setMaxEntries: number;
  readonly setMaxValue: number;
  readonly zsetMaxEntries: number;
  readonly zsetMaxValue: number;
  /** Entries a list node may hold, or -1 to -5 for 4 to 64 KiB. */
  readonly listMaxSize: number;
  readonly listCompressDepth: number;
  /** The two limits of a list that is one ziplist, before quicklists. */
  readonly listMaxEntries: number;
  readonly listMaxValue: number;
  readonly streamNodeMaxBytes: number;
  readonly streamNodeMaxEntries: number;
  readonly streamIdmpDuration: number;
  readonly streamIdmpMaxsize: number;
  readonly hllSparseMaxBytes: number;
  readonly arraySliceSize: number;
  readonly arraySparseKmax: number;
  readonly arraySparseKmin: number;
  readonly maxmemory: number;
  readonly maxmemoryPolicy: string;
  readonly clusterEnabled: boolean;
  readonly databases: number;
  readonly activeRehashing: boolean;
  readonly rdbCompression: boolean;
  readonly rdbChecksum: boolean;
  readonly protoMaxBulkLen: number;
}

/** The settings that limit a compact encoding. */
export type Threshold = Extract<
  keyof Settings,
  `${'hash' | 'set' | 'zset' | 'list'}Max${string}${'Entries' | 'Value'}`
>;

export const DEFAULT_SETTINGS: Settings = {
  hashMaxEntries: 512,
  hashMaxValue: 64,
  setMaxIntsetEntries: 512,
  setMaxEntries: 128,
  setMaxValue: 64,
  zsetMaxEntries: 128,
  zsetMaxValue: 64,
  listMaxSize: -2,
  listCompressDepth: 0,
  listMaxEntries: 512,
  listMaxValue: 64,
  streamNodeMaxBytes: 4096,
  streamNodeMaxEntries: 100,
  streamIdmpDuration: 100,
  streamIdmpMaxsize: 100,
  hllSparseMaxBytes: 3000,
  arraySliceSize: 4096,
  arraySparseKmax: 10,
  arraySparseKmin: 5,
  maxmemory: 0,
  maxmemoryPolicy: 'noeviction',
  clusterEnabled: false,
  databases: 16,
  activeRehashing: true,
  rdbCompression: true,
  rdbChecksum: true,
  protoMaxBulkLen: 512 * 1024 * 1024,
};
