import { DeviceError, Refusal } from '../../../controller/station/state/refusal.js';
import { InputError, messageOf } from '../../../sim/base/input-error.js';
import type { ErrorBody, ErrorCode, HttpErrorCode } from './messages.js';

/** A failure that only the server knows of, such as a missing token. */
export class HttpError extends Error {
  override readonly name = 'HttpError';

  constructor(
    readonly status: number,
    readonly code: HttpErrorCode,
    message: string,
  ) {
    super(message);
  }
}

export interface Failure extends ErrorBody {
  readonly status: number;
}

function failure(status: number, code: ErrorCode, error: unknown): Failure {
  return { status, error: { code, message: messageOf(error) } };
}

/** The status and body that stand for anything thrown. */
export function failureOf(error: unknown): Failure {
  if (error instanceof HttpError) return failure(error.status, error.code, error);
  if (error instanceof InputError) return failure(error.code === 'not_found' ? 404 : 400, error.code, error);
  if (error instanceof Refusal) return failure(409, error.code, error);
  if (error instanceof DeviceError) return failure(502, error.code, error);
  const { statusCode = 500 } = (error ?? {}) as { statusCode?: number };
  if (statusCode === 413) return failure(413, 'too_large', 'The body is larger than this route takes.');
  return statusCode < 500 ? failure(statusCode, 'bad_request', error) : failure(500, 'internal', error);
}
