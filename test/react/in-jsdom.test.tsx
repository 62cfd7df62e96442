import { describeUserTests } from './user-tests'

describeUserTests()
