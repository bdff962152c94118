/** Internal: the parser of Matrix Market, which cfmatrix-spark uses too. */
package org.cfmatrix.market;
