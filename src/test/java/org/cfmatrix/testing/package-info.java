/** What the tests of several packages share: matrices whose functions are known, and checks. */
package org.cfmatrix.testing;
