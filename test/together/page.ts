// The page of test/offline, with release 0.1.0 and the other entry points at hand.

import * as entities from 'react-freshet/entities'
import { auth } from 'react-freshet/middleware'
import { routeAction } from 'react-freshet/router'
import { createMemoryRouter } from 'react-router'
import '../offline/page'
import '../released/page'

Object.assign(window, entities, { auth, routeAction, createMemoryRouter })
