import { packedLibrary } from './packed'

/** A global set-up, so that the test files of a run share one tarball. */
export async function setup() {
  process.env.PACKED_LIBRARY = await packedLibrary()
}
