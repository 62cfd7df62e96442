// The page of test/offline, with the other entry points at hand.

import * as entities from 'react-freshet/entities'
import { auth } from 'react-freshet/middleware'
import { routeAction } from 'react-freshet/router'
import { createMemoryRouter } from 'react-router'
import '../offline/page'

Object.assign(window, entities, { auth, routeAction, createMemoryRouter })
