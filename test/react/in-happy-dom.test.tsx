// @vitest-environment happy-dom
import { describeUserTests } from './user-tests'

describeUserTests()
