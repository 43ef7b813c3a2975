/** A well-formed request that was not carried out: superseded, or not possible in this state. Routes answer 409. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}
