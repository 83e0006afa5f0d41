// The entry point `stemma/enclave`: training and prediction on a machine whose operator sees neither data nor models.
export type { Claims, EnclaveMode, SecurityLevel, Tcb } from './attestation/claims.js';
export type { Constraints, Verdict } from './attestation/constraints.js';
export { type SnpEvidence, type VerifyOptions, verifySnpReport } from './attestation/verify-snp.js';
export { type ConnectOptions, connect } from './client/connect.js';
export type {
  Attestation,
  EnclaveClient,
  RemoteTrainOptions,
  UploadOptions,
} from './client/enclave-client.js';
export type { RemoteEvaluation } from './client/remote-evaluation.js';
export type { RemoteModel } from './client/remote-model.js';
export type { RemoteData, Upload } from './client/upload.js';
export { type HostOptions, startHost } from './host.js';
export type { Limits } from './limits.js';
export { type ClientKey, createClientKey } from './mail/keys.js';
export type { ListenOptions, Server } from './mail/listen.js';
export { connectMock } from './mock.js';
export { type Simulation, startSimulation } from './processes/simulation.js';
export type { TrainerDescription } from './protocol/calls.js';
export { type EnclaveOptions, type EnclaveServer, startEnclave } from './server/start-enclave.js';
