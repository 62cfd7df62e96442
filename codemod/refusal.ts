/** A reason to stop that the user can act on. It is shown with no stack, and no file has changed. */
export class Refusal extends Error {}
